#include "core/service/remote/server_array.h"

#include "core/service/api/condition.h"
#include "core/service/api/results.h"
#include "core/service/remote/relay_connection.h"
#include "core/service/remote/relay_messages.h"

namespace fivefold {

ServerArray::~ServerArray() {
    if (const std::shared_ptr<RelayConnection> relay = openedOn_.lock()) {
        // A relay that is cut off closes its arrays by itself.
        std::ignore = relay->ask(wire::toBody(RelayQuestion(ReleaseArray{handle_})), true);
    }
}

Result<std::int64_t> ServerArray::handleFor(const std::shared_ptr<RelayConnection>& relay, const Command& command) {
    const std::lock_guard lock(mutex_);
    if (openedOn_.lock() != relay) {
        const Result<std::int64_t> handle =
            andThen(relay->ask(wire::toBody(RelayQuestion(HoldArray{array_})), false), wire::fromBody<std::int64_t>);
        FIVEFOLD_TRY(handle);
        handle_ = *handle;
        openedOn_ = relay;
        mayHaveLostWrites_ |= std::exchange(hasUnflushedWrites_, false);
    }
    const bool isWrite = std::holds_alternative<WriteVolume>(command);
    if ((isWrite || std::holds_alternative<FlushVolume>(command)) && std::exchange(mayHaveLostWrites_, false)) {
        return fail(ErrorCode::WritesLost, Message::tr("The connection to the server was lost before the last writes "
                                                       "were made durable. Write them again."));
    }
    hasUnflushedWrites_ |= isWrite;
    return handle_;
}

Result<Reply> ServerArray::execute(const Command& command) {
    Result<Reply> reply = andThen(server_->connection(), [&](const std::shared_ptr<RelayConnection>& relay) {
        return andThen(handleFor(relay, command), [&](std::int64_t handle) {
            return andThen(relay->ask(wire::toBody(RelayQuestion(AskArray{handle, command})), isQuery(command)),
                           wire::fromBody<Reply>);
        });
    });
    if (std::holds_alternative<FlushVolume>(command)) {
        // Either they are durable, or the writer is being told that they are not.
        const std::lock_guard lock(mutex_);
        hasUnflushedWrites_ = false;
        mayHaveLostWrites_ = false;
    }
    if (const auto* snapshot = reply ? std::get_if<Snapshot>(&*reply) : nullptr; snapshot && !isWellFormed(*snapshot)) {
        return fail(ErrorCode::Io, Message::tr("The array's owner gave an answer that does not fit the question."));
    }
    return reply;
}

} // namespace fivefold
