#include "core/service/wire/channel.h"

#include "core/service/wire/fields.h"

#include <QtEndian>

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>
#include <sys/un.h>

#include <filesystem>

namespace fivefold::wire {

FIVEFOLD_FIELDS(Hello, version, identities, wantsOwnership);
FIVEFOLD_FIELDS(Welcome, array, owner);
FIVEFOLD_FIELDS(Goodbye, isSynced);
FIVEFOLD_FIELDS(Request, command);
FIVEFOLD_FIELDS(Response, reply);

} // namespace fivefold::wire

namespace fivefold {
namespace {

/// An address holds only 107 bytes, so it names the folder by a descriptor. Returns errno, or zero.
int callWithAddress(int socket, const std::filesystem::path& path, decltype(&::connect) call) {
    const Descriptor folder(::open(path.parent_path().c_str(), O_PATH | O_CLOEXEC));
    if (!folder) {
        return errno;
    }
    sockaddr_un address{.sun_family = AF_UNIX};
    fmt::format_to_n(address.sun_path, sizeof address.sun_path - 1, "/proc/self/fd/{}/{}", folder.get(),
                     path.filename().string());
    return call(socket, reinterpret_cast<const sockaddr*>(&address), sizeof address) == 0 ? 0 : errno;
}

void limitWait(int socket, int option, std::chrono::seconds timeout) {
    const timeval limit{.tv_sec = timeout.count()};
    ::setsockopt(socket, SOL_SOCKET, option, &limit, sizeof limit);
}

/// A peer that stops reading must not hold up a shutdown.
constexpr std::chrono::seconds kSendTimeout(20);

} // namespace

Result<Channel> Channel::connect(const std::string& path) {
    Descriptor socket(::socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0));
    limitWait(socket.get(), SO_SNDTIMEO, kSendTimeout);
    if (const int number = callWithAddress(socket.get(), path, ::connect); number != 0) {
        return failFromErrno(number == ECONNREFUSED ? ENOENT : number, Message::tr("connect to {}", path));
    }
    return Channel(std::move(socket));
}

Status Channel::send(const SocketMessage& message) {
    QByteArray frame = wire::encode(message).toCbor();
    if (frame.size() > kMaxMessageBytes) {
        return fail(ErrorCode::InvalidArgument, Message::tr("The message is too large for the control socket."));
    }
    const auto length = qToLittleEndian(static_cast<std::uint32_t>(frame.size()));
    frame.prepend(reinterpret_cast<const char*>(&length), sizeof length);
    limitWait(socket_.get(), SO_SNDTIMEO, kSendTimeout);
    for (qsizetype done = 0; done < frame.size();) {
        const ssize_t sent = ::send(socket_.get(), frame.constData() + done, frame.size() - done, MSG_NOSIGNAL);
        if (sent < 0 && errno != EINTR) {
            return fail(errno == EAGAIN ? ErrorCode::Busy : ErrorCode::Gone,
                        Message::tr("The control socket took no message."));
        }
        done += std::max<ssize_t>(sent, 0);
    }
    return {};
}

Status Channel::receiveBytes(std::span<char> into) {
    while (!into.empty()) {
        const ssize_t received = ::recv(socket_.get(), into.data(), into.size(), 0);
        if (received < 0 && errno == EAGAIN) {
            return fail(ErrorCode::Busy,
                        Message::tr("The array's owner, process {}, does not answer. Is it suspended?", peer().pid));
        }
        if (received == 0 || (received < 0 && errno != EINTR)) {
            return fail(ErrorCode::Gone, Message::tr("The control socket was closed."));
        }
        into = into.subspan(std::max<ssize_t>(received, 0));
    }
    return {};
}

Result<SocketMessage> Channel::receive(std::chrono::seconds timeout) {
    limitWait(socket_.get(), SO_RCVTIMEO, timeout);
    std::array<char, 4> header{};
    FIVEFOLD_TRY(receiveBytes(header));
    const auto length = qFromLittleEndian<std::uint32_t>(header.data());
    if (length > kMaxMessageBytes) {
        return fail(ErrorCode::InvalidArgument, Message::tr("A message may have at most {} bytes.", kMaxMessageBytes));
    }
    std::string body(length, '\0');
    FIVEFOLD_TRY(receiveBytes(body));
    if (std::optional<SocketMessage> message = wire::fromBytes<SocketMessage>(body)) {
        return std::move(*message);
    }
    return fail(
        ErrorCode::InvalidArgument,
        Message::tr("A message on the control socket was not understood. Are both ends the same version of Fivefold?"));
}

void Channel::stopReceiving() {
    ::shutdown(socket_.get(), SHUT_RD);
}

ucred Channel::peer() const {
    ucred credentials{.pid = 0, .uid = static_cast<uid_t>(-1), .gid = static_cast<gid_t>(-1)};
    socklen_t size = sizeof credentials;
    ::getsockopt(socket_.get(), SOL_SOCKET, SO_PEERCRED, &credentials, &size);
    return credentials;
}

std::vector<gid_t> Channel::peerGroups() const {
    socklen_t size = 0;
    ::getsockopt(socket_.get(), SOL_SOCKET, SO_PEERGROUPS, nullptr, &size);
    std::vector<gid_t> groups(size / sizeof(gid_t));
    if (::getsockopt(socket_.get(), SOL_SOCKET, SO_PEERGROUPS, groups.data(), &size) != 0) {
        groups.clear();
    }
    groups.push_back(peer().gid);
    return groups;
}

Result<Descriptor> listenOn(const std::string& path, std::optional<gid_t> group) {
    Descriptor socket(::socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0));
    const std::string draft = path + ".new";
    ::unlink(draft.c_str());
    if (const int number = callWithAddress(socket.get(), draft, ::bind); number != 0) {
        return failFromErrno(number, Message::tr("make the control socket {}", path));
    }
    if ((group && ::chown(draft.c_str(), static_cast<uid_t>(-1), *group) != 0) ||
        ::chmod(draft.c_str(), group ? 0660 : 0600) != 0 || ::listen(socket.get(), SOMAXCONN) != 0 ||
        ::rename(draft.c_str(), path.c_str()) != 0) {
        const int number = errno;
        ::unlink(draft.c_str());
        return failFromErrno(number, Message::tr("set up the control socket {}", path));
    }
    return socket;
}

} // namespace fivefold
