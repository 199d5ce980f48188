#include "core/service/remote/relay_connection.h"

#include "core/service/remote/relay_messages.h"

namespace fivefold {
namespace {

// The relay sends something each second.
constexpr std::chrono::seconds kSilenceUntilStale(4);
constexpr std::chrono::seconds kSilenceUntilDropped(30);

} // namespace

Result<std::string> RelayConnection::greet(bool mayBeAsking) {
    const auto waits = [mayBeAsking](auto silence) { return mayBeAsking || silence < kSilenceUntilDropped; };
    const Status marked = ssh_->stream().skipToMark(waits);
    if (!marked && marked.error().code != ErrorCode::Gone) {
        return std::unexpected(marked.error());
    }
    const Result<std::string> frame = marked ? ssh_->stream().read(waits) : std::unexpected(marked.error());
    if (!frame) {
        return std::unexpected(ssh_->finish());
    }
    const std::optional<RelayGreeting> greeting = wire::fromBytes<RelayGreeting>(*frame);
    if (!greeting || greeting->version != kRelayVersion) {
        return fail(ErrorCode::NewerFormat,
                    Message::tr("{} has a later version of Fivefold than this window can talk to.", server_));
    }
    return greeting->homeFolder;
}

Error RelayConnection::listen(const std::function<void(const std::optional<Error>&)>& onSilence) {
    const Error unanswered{ErrorCode::Gone, Message::tr("{} does not answer.", server_)};
    bool isSilent = false;
    const auto waits = [&](auto silence) {
        if (std::exchange(isSilent, silence >= kSilenceUntilStale) != (silence >= kSilenceUntilStale)) {
            const std::optional<Error> trouble = isSilent ? std::optional(unanswered) : std::nullopt;
            setTrouble(trouble, false);
            onSilence(trouble);
        }
        return silence < kSilenceUntilDropped;
    };
    while (const Result<std::string> bytes = ssh_->stream().read(waits)) {
        std::optional<RelayFrame> frame = wire::fromBytes<RelayFrame>(*bytes);
        if (!frame) {
            break;
        }
        settle(frame->id, frame->error ? std::unexpected(*frame->error) : Result<Bytes>(std::move(frame->body)));
    }
    Error end{ErrorCode::Gone, Message::tr("The connection to {} was lost.", server_)};
    stop();
    setTrouble(end, true);
    return end;
}

Result<RelayConnection::Bytes> RelayConnection::ask(Bytes question, bool isQuery) {
    std::unique_lock lock(mutex_);
    if (trouble_) {
        return std::unexpected(*trouble_);
    }
    const std::int64_t id = ++lastId_;
    Waiter& waiter = waiters_[id];
    waiter.isQuery = isQuery;
    std::future<Result<Bytes>> answer = waiter.answer.get_future();
    lock.unlock();
    if (const Status sent = ssh_->stream().write(wire::toBytes(RelayFrame{id, std::move(question)})); !sent) {
        settle(id, std::unexpected(sent.error()));
    }
    return answer.get();
}

void RelayConnection::settle(std::int64_t id, Result<Bytes> answer) {
    const std::lock_guard lock(mutex_);
    if (const auto waiter = waiters_.extract(id)) {
        waiter.mapped().answer.set_value(std::move(answer));
    }
}

void RelayConnection::setTrouble(const std::optional<Error>& trouble, bool hasEnded) {
    const std::lock_guard lock(mutex_);
    trouble_ = trouble;
    for (auto waiter = waiters_.begin(); trouble && waiter != waiters_.end();) {
        if (!hasEnded && !waiter->second.isQuery) {
            ++waiter;
            continue;
        }
        Error error = *trouble;
        if (!waiter->second.isQuery) {
            error.message.append(
                Message::tr("The server may have carried out what was asked. Check before you repeat it."));
        }
        waiter->second.answer.set_value(std::unexpected(std::move(error)));
        waiter = waiters_.erase(waiter);
    }
}

} // namespace fivefold
