#pragma once

#include "core/service/machine/transport.h"
#include "core/service/remote/server_address.h"

#include <condition_variable>
#include <thread>

namespace fivefold {

class RelayConnection;

struct ServerStatus {
    enum class State {
        Connecting, ///< For the first time, or on the user's word.
        Connected,
        Stale,  ///< Out of reach for now. It is tried again by itself.
        Refused ///< It is not tried again until the user says so, since failed logins can get a computer banned.
    };
    State state = State::Connecting;
    Message problem;

    bool operator==(const ServerStatus&) const = default;
};

/// Reaches a server through the user's ssh, and logs in again when the connection drops. While there is none, every
/// call fails at once with the reason. Make it with std::make_shared.
class ServerTransport final : public Transport, public std::enable_shared_from_this<ServerTransport> {
public:
    /// Starts to connect. See connectNow() for `askpass`.
    explicit ServerTransport(ServerAddress address, std::string askpass = {});
    ~ServerTransport() override;

    /// No I/O.
    [[nodiscard]] ServerStatus status() const;
    /// Unless it is connected, tries at once. For this try alone, ssh may put questions to the user through the
    /// program `askpass`.
    void connectNow(std::string askpass);
    /// Hangs up for good, and fails the calls that wait. It does not block.
    void close();

    Result<std::unique_ptr<CommandRunner>> openArray(const std::string& array) override;
    [[nodiscard]] std::string serverName() const override { return address_.name(); }
    [[nodiscard]] std::string homeFolder() const override;
    [[nodiscard]] std::chrono::milliseconds snapshotPause() const override { return std::chrono::milliseconds(500); }

    /// The present one, or why there is none.
    [[nodiscard]] Result<std::shared_ptr<RelayConnection>> connection() const;

private:
    Result<std::any> execute(const MachineRequest& request) override;
    void keepConnected();
    /// Returns once the login has failed or ended.
    Error runConnection(const std::string& askpass);
    void setStatus(ServerStatus status);

    const ServerAddress address_;
    mutable std::mutex mutex_; ///< For the rest.
    std::condition_variable woken_;
    ServerStatus status_;
    std::shared_ptr<RelayConnection> connection_;
    std::string homeFolder_;
    std::optional<std::string> wantedAskpass_; ///< Set while a try that the user asked for has not begun.
    int failures_ = 0;                         ///< Since it was last connected.
    bool isClosed_ = false;
    std::thread thread_;
};

} // namespace fivefold
