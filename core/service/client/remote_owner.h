#pragma once

#include "core/service/owner/command_endpoint.h"
#include "core/service/wire/greeting.h"

#include <mutex>

namespace fivefold {

/// An owner in another process. Queries have a connection of their own, so that a slow command does not hold them up.
class RemoteOwner final : public CommandEndpoint {
public:
    /// Fails with NotFound where the array has no owner.
    static Result<std::shared_ptr<RemoteOwner>> connect(const Uuid& array, const Hello& hello);
    RemoteOwner(Channel queries, Channel commands) : queries_{std::move(queries)}, commands_{std::move(commands)} {}

    std::expected<Result<Reply>, Departure> execute(const Command& command) override;
    [[nodiscard]] bool isAnotherUsers() const { return queries_.channel.peer().uid != ::geteuid(); }

private:
    struct Line {
        Channel channel;
        std::mutex mutex;
        std::optional<Departure> departure;
        bool owesAnswer = false; ///< To a query that timed out.
    };
    Line queries_;
    Line commands_;
};

} // namespace fivefold
