#include "core/service/system/datagram.h"

#include "core/device/descriptor.h"

#include <sys/socket.h>
#include <sys/un.h>

namespace fivefold {

void sendDatagram(const std::string& path, std::string_view message) {
    sockaddr_un address{.sun_family = AF_UNIX};
    if (path.empty() || path.size() >= sizeof address.sun_path) {
        return;
    }
    path.copy(address.sun_path, path.size());
    address.sun_path[0] = path[0] == '@' ? '\0' : path[0];
    const Descriptor socket(::socket(AF_UNIX, SOCK_DGRAM | SOCK_CLOEXEC, 0));
    ::sendto(socket.get(), message.data(), message.size(), MSG_DONTWAIT, reinterpret_cast<const sockaddr*>(&address),
             static_cast<socklen_t>(offsetof(sockaddr_un, sun_path) + path.size()));
}

} // namespace fivefold
