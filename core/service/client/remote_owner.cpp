#include "core/service/client/remote_owner.h"

#include "core/service/api/condition.h"

namespace fivefold {

Result<std::shared_ptr<RemoteOwner>> RemoteOwner::connect(const Uuid& array, const Hello& hello) {
    Result<Greeted> first = greetOwner(array, hello);
    FIVEFOLD_TRY(first);
    Result<Greeted> second = greet(first->socketPath, hello);
    FIVEFOLD_TRY(second);
    return std::make_shared<RemoteOwner>(std::move(first->channel), std::move(second->channel));
}

std::expected<Result<Reply>, Departure> RemoteOwner::execute(const Command& command) {
    Line& line = isQuery(command) ? queries_ : commands_;
    const std::lock_guard lock(line.mutex);
    if (line.departure) {
        return std::unexpected(Departure{.isSynced = line.departure->isSynced});
    }
    const std::chrono::seconds timeout(isQuery(command) ? 10 : 0);
    Status sent;
    Result<SocketMessage> answer = line.owesAnswer ? line.channel.receive(timeout) : SocketMessage(Response{});
    if (answer && !std::holds_alternative<Goodbye>(*answer)) {
        sent = line.channel.send(Request{command});
        if (!sent && sent.error().code == ErrorCode::InvalidArgument) {
            return Result<Reply>(std::unexpected(sent.error()));
        }
        // Even where sending failed, a goodbye may be on its way.
        answer = line.channel.receive(sent ? timeout : std::chrono::seconds(60));
    }
    line.owesAnswer = sent && !answer && answer.error().code == ErrorCode::Busy;
    if (line.owesAnswer) {
        return Result<Reply>(std::unexpected(answer.error()));
    }
    if (auto* response = answer ? std::get_if<Response>(&*answer) : nullptr) {
        if (const auto* snapshot = std::get_if<Snapshot>(&response->reply); snapshot && !isWellFormed(*snapshot)) {
            return Result<Reply>(
                fail(ErrorCode::Io, Message::tr("The array's owner gave an answer that does not fit the question.")));
        }
        return Result<Reply>(std::move(response->reply));
    }
    if (const auto* error = answer ? std::get_if<Error>(&*answer) : nullptr) {
        return Result<Reply>(std::unexpected(*error));
    }
    const auto* goodbye = answer ? std::get_if<Goodbye>(&*answer) : nullptr;
    line.departure = {.isSynced = goodbye != nullptr && goodbye->isSynced, .mayHaveRun = sent && goodbye == nullptr};
    return std::unexpected(*line.departure);
}

} // namespace fivefold
