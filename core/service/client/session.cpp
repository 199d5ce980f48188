#include "core/service/client/session.h"

#include "core/service/catalogue/catalogue_store.h"
#include "core/service/client/remote_owner.h"
#include "core/service/owner/host.h"

namespace fivefold {

Result<std::shared_ptr<CommandEndpoint>> Session::tryToAttach(const OwnerOptions& options) {
    const auto askOwnerOf = [this](std::vector<std::string> identities) {
        return RemoteOwner::connect(
            array_.uuid, {.identities = std::move(identities), .wantsOwnership = options_.kind == OwnerKind::Service});
    };
    // The owner is asked before any label is read, so that a client wakes no drive and waits for no hung one.
    Result<std::shared_ptr<RemoteOwner>> remote = askOwnerOf(knownIdentitiesOf(array_));
    MemberScan scan;
    if (!remote && remote.error().code == ErrorCode::NotFound) {
        // Or the members that found no room would pass for missing.
        FIVEFOLD_TRY(makeRoomForMembers(array_.geometry.memberCount()));
        scan = scanForMembers(array_, Escalation::None);
        remote = askOwnerOf(scan.identities());
    }
    if (remote) {
        standing_ = (*remote)->isAnotherUsers() ? Standing::ClientOfAnotherUser : Standing::Client;
        return std::move(*remote);
    }
    if (remote.error().code != ErrorCode::NotFound) {
        return std::unexpected(remote.error());
    }
    if (std::chrono::steady_clock::now() < defersUntil_) {
        return fail(ErrorCode::Busy, Message::tr("A service is taking over the array."));
    }
    if (scan.denied) {
        scan = scanForMembers(array_, options.escalation);
    }
    if (scan.denied) {
        return std::unexpected(*scan.denied);
    }
    if (scan.members.empty()) {
        return nullptr;
    }
    Result<std::shared_ptr<Host>> host = Host::open(array_, std::move(scan), options);
    FIVEFOLD_TRY(host);
    standing_ = Standing::Owner;
    return std::move(*host);
}

Result<std::shared_ptr<CommandEndpoint>> Session::attach(const Command& command) {
    using namespace std::chrono_literals;
    const std::lock_guard lock(mutex_);
    OwnerOptions options = options_;
    if (std::exchange(hasPrompted_, true) && isQuery(command)) {
        options.escalation = std::min(options.escalation, Escalation::Quiet);
    }
    if (const auto* rescan = std::get_if<Rescan>(&command)) {
        options.trustedPath = rescan->trustedPath;
    }
    // Another process may be between locking the members and listening, which a journal to recover can make long.
    const auto deadline = std::chrono::steady_clock::now() + (options_.kind == OwnerKind::Window ? 3s : 15s);
    for (auto pause = 5ms; !end_; pause = std::min(pause * 2, 200ms)) {
        array_ = loadEntry(array_).value_or(array_);
        Result<std::shared_ptr<CommandEndpoint>> end = tryToAttach(options);
        if (end || end.error().code != ErrorCode::Busy || std::chrono::steady_clock::now() > deadline) {
            end_ = end.value_or(nullptr);
            return end;
        }
        std::this_thread::sleep_for(pause);
    }
    return end_;
}

void Session::leave(const std::shared_ptr<CommandEndpoint>& end, const Departure& departure) {
    const std::lock_guard lock(mutex_);
    if (end_ == end) {
        hasLostWrites_ = hasLostWrites_ || (hasUnflushedWrites_ && !departure.isSynced);
        didLastOwnerSync_ = departure.isSynced;
        end_.reset();
        standing_ = Standing::Unattached;
        hasUnflushedWrites_ = false;
        defersUntil_ = std::chrono::steady_clock::now() + std::chrono::seconds(departure.gaveWay ? 2 : 0);
    }
}

Result<Reply> Session::trackWrites(const std::shared_ptr<CommandEndpoint>& end, const Command& command,
                                   Result<Reply> reply) {
    const bool isWrite = std::holds_alternative<WriteVolume>(command);
    if (!isWrite && !std::holds_alternative<FlushVolume>(command)) {
        return reply;
    }
    const std::lock_guard lock(mutex_);
    if (end_ != end) {
        // Another thread has seen the owner leave since it answered.
        hasLostWrites_ |= isWrite && reply && !didLastOwnerSync_;
    } else if (reply || reply.error().code == ErrorCode::WritesLost) {
        hasUnflushedWrites_ = isWrite;
    }
    if (std::exchange(hasLostWrites_, false)) {
        return fail(ErrorCode::WritesLost, Message::tr("The array's owner was killed, or had to leave, before the last "
                                                       "writes were made durable. Write them again."));
    }
    return reply;
}

Status Session::stopServing() {
    std::unique_lock lock(mutex_);
    const std::shared_ptr<CommandEndpoint> end = end_;
    lock.unlock();
    return end ? end->stopServing() : Status();
}

Result<Reply> Session::execute(const Command& command) {
    while (true) {
        const Result<std::shared_ptr<CommandEndpoint>> end = attach(command);
        if (!end && end.error().code != ErrorCode::Conflict) {
            return std::unexpected(end.error());
        }
        if (!end || !*end) {
            const std::lock_guard lock(mutex_);
            return answerForClosedArray(array_, command, options_.kind,
                                        end ? std::nullopt : std::optional(end.error()));
        }
        auto outcome = (*end)->execute(command);
        if (outcome) {
            return trackWrites(*end, command, std::move(*outcome));
        }
        leave(*end, outcome.error());
        if (outcome.error().mayHaveRun && policyOf(command).repeat == Repeat::Unsafe) {
            return fail(ErrorCode::Gone,
                        Message::tr("The array's owner was killed during the command. Check the array's status."));
        }
    }
}

} // namespace fivefold
