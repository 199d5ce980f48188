#pragma once

#include "core/service/api/commands.h"

namespace fivefold {

/// Runs commands on one array, on this computer or on a server. Thread-safe. Every call blocks.
class CommandRunner {
public:
    virtual ~CommandRunner() = default;

    template <typename C>
    Result<typename C::Reply> call(C command) {
        return replyTo<C>(execute(std::move(command)));
    }
    virtual Result<Reply> execute(const Command& command) = 0;

    /// Whether the array's owner shows its alerts on this user's desktop by itself. As of the last call.
    [[nodiscard]] virtual bool ownerReachesDesktop() const = 0;
};

} // namespace fivefold
