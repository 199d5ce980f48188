#pragma once

#include "core/service/api/commands.h"

namespace fivefold {

/// The owner left before it answered.
struct Departure {
    bool isSynced = false;   ///< It made this session's writes durable first.
    bool mayHaveRun = false; ///< It was killed, perhaps in the middle of the command.
    bool gaveWay = false;    ///< It left so that a service could take over.
};

/// Whoever runs a session's commands: this process, or another. Thread-safe.
class CommandEndpoint {
public:
    virtual ~CommandEndpoint() = default;
    virtual std::expected<Result<Reply>, Departure> execute(const Command& command) = 0;
    /// See Session::stopServing(). Another process stops in its own time.
    virtual Status stopServing() { return {}; }
};

} // namespace fivefold
