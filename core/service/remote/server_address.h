#pragma once

#include "core/device/error.h"

namespace fivefold {

/// Where ssh is to log in. What is left out comes from the user's ssh configuration.
struct ServerAddress {
    std::string user;
    std::string host; ///< A name, an IP address or an alias of ssh's.
    int port = 0;

    /// Such as "root@nas:2222". parseServerAddress() reads it back.
    [[nodiscard]] std::string name() const;

    bool operator==(const ServerAddress&) const = default;
};

/// Takes [USER@]HOST[:PORT], an ssh:// address, or an ssh command line that has no options but -p and -l.
/// It refuses whatever ssh or a ProxyCommand's shell could take for something other than a name.
Result<ServerAddress> parseServerAddress(std::string_view text);

} // namespace fivefold
