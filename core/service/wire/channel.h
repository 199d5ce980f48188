#pragma once

#include "core/device/descriptor.h"
#include "core/service/api/commands.h"
#include "core/service/api/known_array.h"

#include <sys/socket.h>

#include <chrono>

// The control socket's messages. docs/service.md describes them.
namespace fivefold {

inline constexpr int kProtocolVersion = 1;
inline constexpr std::uint32_t kMaxMessageBytes = kMaxTransferBytes + (1 << 20);

/// A client's first message.
struct Hello {
    int version = kProtocolVersion;
    /// Of the members that the client found. They tell the array from a copy of it. May be empty.
    std::vector<std::string> identities;
    bool wantsOwnership = false;
};

struct Welcome {
    KnownArray array;
    OwnerKind owner = OwnerKind::Command;
};

/// The owner's last message. The command that it answers, if any, was not run.
struct Goodbye {
    bool isSynced = false; ///< Every write that was taken is durable.
};

struct Request {
    Command command;
};

struct Response {
    Reply reply;
};

using SocketMessage = std::variant<Hello, Welcome, Goodbye, Request, Response, Error>;

/// One end of a connection. One thread at a time may send and receive; any may call stopReceiving().
class Channel {
public:
    explicit Channel(Descriptor socket) : socket_(std::move(socket)) {}
    /// Fails with NotFound where nobody listens.
    static Result<Channel> connect(const std::string& path);

    Status send(const SocketMessage& message);
    /// Fails with Gone at the end of the stream, Busy after the time-out (zero for none), or else InvalidArgument.
    Result<SocketMessage> receive(std::chrono::seconds timeout = {});
    void stopReceiving();

    [[nodiscard]] ucred peer() const;
    [[nodiscard]] std::vector<gid_t> peerGroups() const;

private:
    Status receiveBytes(std::span<char> into);

    Descriptor socket_;
};

/// A socket that only its owner can reach, or with `group` that group too. It appears at `path` already listening.
Result<Descriptor> listenOn(const std::string& path, std::optional<gid_t> group);

} // namespace fivefold
