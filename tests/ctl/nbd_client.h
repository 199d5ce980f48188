#pragma once

#include <QString>

#include <libnbd.h>

#include <memory>

namespace fivefold::test {

using NbdClient = std::unique_ptr<nbd_handle, decltype(&nbd_close)>;

/// Null where it could not connect.
inline NbdClient connectNbd(const QString& socket) {
    NbdClient client(nbd_create(), nbd_close);
    if (nbd_connect_unix(client.get(), qPrintable(socket)) != 0) {
        client.reset();
    }
    return client;
}

} // namespace fivefold::test
