#pragma once

#include "core/service/remote/server_transport.h"

namespace fivefold {

/// An array on a server. It is opened by the first command, and again after each new login.
class ServerArray final : public CommandRunner {
public:
    ServerArray(std::shared_ptr<ServerTransport> server, std::string array)
        : server_(std::move(server)), array_(std::move(array)) {}
    /// Waits until the server has closed the array, or is out of reach.
    ~ServerArray() override;

    Result<Reply> execute(const Command& command) override;
    [[nodiscard]] bool ownerReachesDesktop() const override { return false; }

private:
    /// Fails where a write or flush follows writes that an earlier login left unflushed.
    Result<std::int64_t> handleFor(const std::shared_ptr<RelayConnection>& relay, const Command& command);

    std::shared_ptr<ServerTransport> server_;
    std::string array_;
    std::mutex mutex_; ///< For the rest.
    std::weak_ptr<RelayConnection> openedOn_;
    std::int64_t handle_ = 0;
    bool hasUnflushedWrites_ = false;
    bool mayHaveLostWrites_ = false;
};

} // namespace fivefold
