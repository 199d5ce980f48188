#pragma once

#include "core/service/client/command_runner.h"
#include "core/service/owner/command_endpoint.h"
#include "core/service/owner/owner.h"

#include <mutex>

namespace fivefold {

/// The one way to drive an array. Where nobody owns it, this process does, until the session ends; otherwise commands
/// go over the owner's socket. When an owner leaves, the session finds the next one or takes over.
/// Thread-safe. Every call blocks; the window uses ArrayLink.
class Session final : public CommandRunner {
public:
    /// Opens nothing until the first call. A service insists on owning the array.
    explicit Session(KnownArray array, OwnerOptions options = {})
        : array_(std::move(array)), options_(std::move(options)) {}

    Result<Reply> execute(const Command& command) override;
    [[nodiscard]] bool ownerReachesDesktop() const override { return standing_ != Standing::ClientOfAnotherUser; }

    /// Where this process owns the array, one try at detaching the volume for good. Fails with Busy, and names them,
    /// while it has users. The destructor tries until that succeeds, or a second signal insists.
    Status stopServing();

    enum class Standing { Unattached, Owner, Client, ClientOfAnotherUser };
    /// As of the last call.
    [[nodiscard]] Standing standing() const { return standing_; }

private:
    /// Null where no member is in reach.
    Result<std::shared_ptr<CommandEndpoint>> attach(const Command& command);
    Result<std::shared_ptr<CommandEndpoint>> tryToAttach(const OwnerOptions& options);
    void leave(const std::shared_ptr<CommandEndpoint>& end, const Departure& departure);
    Result<Reply> trackWrites(const std::shared_ptr<CommandEndpoint>& end, const Command& command, Result<Reply> reply);

    KnownArray array_;
    OwnerOptions options_;
    std::mutex mutex_;
    std::shared_ptr<CommandEndpoint> end_;
    std::atomic<Standing> standing_ = Standing::Unattached;
    std::chrono::steady_clock::time_point defersUntil_; ///< A service that was given way to gets time to open.
    bool hasPrompted_ = false;
    bool hasUnflushedWrites_ = false;
    bool hasLostWrites_ = false;
    bool didLastOwnerSync_ = false;
};

} // namespace fivefold
