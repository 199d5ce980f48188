#include "core/service/machine/array_link.h"

#include "core/history/serial_queue.h"
#include "core/service/advice/alert_delivery.h"
#include "core/service/api/results.h"
#include "core/service/catalogue/catalogue.h"
#include "core/service/owner/group_rights.h"
#include "core/service/system/periodic.h"

#include <set>

namespace fivefold {

struct ArrayLink::State {
    State(ArrayLink& owner, std::string name, std::shared_ptr<Transport> way)
        : link(owner), array(std::move(name)), transport(std::move(way)) {}

    Result<CommandRunner*> findSession();
    void poll();
    void refresh();
    void passOnAlerts(const Snapshot& fresh);
    template <typename T, typename Work>
    void run(SerialQueue& queue, QObject* context, Callback<T> done, Work work);
    TransferProgress reportProgress();

    ArrayLink& link;
    const std::string array;
    const std::shared_ptr<Transport> transport;
    SnapshotPtr snapshot; ///< These two belong to the UI thread.
    std::optional<Error> error;

    std::mutex finding;
    std::unique_ptr<CommandRunner> session;
    std::mutex refreshing; ///< Keeps snapshots in order.
    std::set<std::pair<std::string, std::uint64_t>> toldAlerts;
    std::atomic<int> undelivered = 0;
    std::atomic<int> roundsToSkip = 0;
    std::atomic<bool> isTransferCancelled = false;
    std::atomic<bool> isClosing = false;

    SerialQueue commands;
    SerialQueue queries;
    SerialQueue transfers;
    std::optional<Periodic> polling;
};

Result<CommandRunner*> ArrayLink::State::findSession() {
    const std::lock_guard lock(finding);
    if (!session) {
        Result<std::unique_ptr<CommandRunner>> opened = transport->openArray(array);
        FIVEFOLD_TRY(opened);
        session = std::move(*opened);
    }
    return session.get();
}

void ArrayLink::State::poll() {
    // A busy UI thread gets no pile of snapshots.
    if (undelivered == 0 && --roundsToSkip <= 0) {
        refresh();
    }
}

void ArrayLink::State::refresh() {
    const std::lock_guard lock(refreshing);
    Result<SnapshotPtr> fresh = mapped(
        andThen(findSession(), [](CommandRunner* found) { return found->call(GetSnapshot{}); }), [&](Snapshot taken) {
            passOnAlerts(taken);
            return std::make_shared<const Snapshot>(std::move(taken));
        });
    // Looking for an array that cannot be opened is costly.
    roundsToSkip = fresh && (*fresh)->ownerProcess != 0 ? 0 : 10;
    ++undelivered;
    QMetaObject::invokeMethod(&link, [this, fresh = std::move(fresh)] {
        --undelivered;
        snapshot = fresh.value_or(snapshot);
        error = fresh ? std::nullopt : std::optional(fresh.error());
        emit link.changed();
    });
}

/// Another user's service, or one on a server, cannot reach this desktop.
void ArrayLink::State::passOnAlerts(const Snapshot& fresh) {
    std::set<std::pair<std::string, std::uint64_t>> standing;
    for (const Alert& alert : fresh.alerts) {
        standing.emplace(alert.key, alert.level);
        if (!session->ownerReachesDesktop() && !fresh.array.isSandbox && !alert.isAcknowledged &&
            !toldAlerts.contains({alert.key, alert.level})) {
            const std::string server = transport->serverName();
            notifyDesktop(server.empty() ? fresh.array.name : fresh.array.name + " on " + server, alert);
        }
    }
    toldAlerts = std::move(standing);
}

template <typename T, typename Work>
void ArrayLink::State::run(SerialQueue& queue, QObject* context, Callback<T> done, Work work) {
    queue.post([this, &queue, alive = QPointer<QObject>(context), done = std::move(done), work = std::move(work)] {
        Result<T> result = andThen(findSession(), [&](CommandRunner* found) { return work(*found); });
        if (&queue != &queries && !isClosing) {
            refresh();
        }
        QMetaObject::invokeMethod(&link, [alive, done, result = std::move(result)] {
            if (alive) {
                done(result);
            }
        });
    });
}

TransferProgress ArrayLink::State::reportProgress() {
    isTransferCancelled = false;
    return [this](std::uint64_t done, std::uint64_t total) {
        QMetaObject::invokeMethod(&link, [this, done, total] { emit link.transferProgressed(done, total); });
        return !isTransferCancelled && !isClosing;
    };
}

ArrayLink::ArrayLink(const std::string& array, std::shared_ptr<Transport> transport)
    : state_(std::make_unique<State>(*this, array, std::move(transport))) {
    state_->polling.emplace(state_->transport->snapshotPause(), [state = state_.get()] { state->poll(); });
}

ArrayLink::~ArrayLink() {
    state_->isClosing = true;
}

SnapshotPtr ArrayLink::snapshot() const {
    return state_->snapshot;
}

std::optional<Error> ArrayLink::error() const {
    return state_->error;
}

void ArrayLink::post(Command command, QObject* context, Callback<Reply> done) {
    SerialQueue& queue = isQuery(command) ? state_->queries : state_->commands;
    state_->run<Reply>(queue, context, std::move(done),
                       [state = state_.get(), command = std::move(command)](CommandRunner& session) {
                           Result<Reply> reply = session.execute(command);
                           // Dialogs inspect their targets at each key, which is no time to ask for a password.
                           const bool asksRoot = !reply && isRefusalToGroup(reply.error()) &&
                                                 !std::holds_alternative<InspectTargets>(command);
                           return asksRoot ? state->transport->call(SendAsRoot{state->array, command}) : reply;
                       });
}

void ArrayLink::importFile(const std::string& path, QObject* context, Callback<std::uint64_t> done) {
    state_->run<std::uint64_t>(state_->transfers, context, std::move(done),
                               [path, progress = state_->reportProgress()](CommandRunner& session) {
                                   return copyToVolume(session, path, 0, progress);
                               });
}

void ArrayLink::exportFile(const std::string& path, std::uint64_t length, QObject* context,
                           Callback<std::uint64_t> done) {
    state_->run<std::uint64_t>(
        state_->transfers, context, std::move(done),
        [path, length, progress = state_->reportProgress()](CommandRunner& session) {
            return copyFromVolume(session, {path, 0, length == 0 ? std::nullopt : std::optional(length)}, progress);
        });
}

void ArrayLink::salvageFile(const std::string& path, std::uint64_t length, QObject* context,
                            Callback<SalvageReport> done) {
    state_->run<SalvageReport>(
        state_->transfers, context, std::move(done),
        [path, length, progress = state_->reportProgress()](CommandRunner& session) {
            SalvageReport report;
            const ReadRequest request{path, 0, length == 0 ? std::nullopt : std::optional(length), &report};
            return mapped(copyFromVolume(session, request, progress), [&](std::uint64_t) { return report; });
        });
}

void ArrayLink::exportHistory(const EventFilter& filter, const std::string& path, QObject* context,
                              Callback<std::uint64_t> done) {
    state_->run<std::uint64_t>(state_->transfers, context, std::move(done),
                               [filter, path](CommandRunner& session) { return copyHistory(session, filter, path); });
}

void ArrayLink::cancelTransfer() {
    state_->isTransferCancelled = true;
}

} // namespace fivefold
