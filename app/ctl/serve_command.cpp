#include "app/ctl/array_session.h"
#include "app/ctl/commands.h"
#include "app/ctl/reports.h"
#include "app/ctl/volume_report.h"
#include "core/service/api/wording.h"
#include "core/service/system/paths.h"
#include "core/service/system/signals.h"
#include "core/service/volume/service_manager.h"
#include "core/service/volume/volume_file.h"

#include <fmt/format.h>
#include <malloc.h>

#include <thread>

namespace fivefold::ctl {
namespace {

void announceService(const Arguments& arguments, const Snapshot& snapshot) {
    if (arguments.wantsJson()) {
        printJson(statusJson(snapshot));
        return;
    }
    printLine(fmt::format("Serving {}. {}", snapshot.array.name, snapshot.headline.title.english()));
    printAttachment(snapshot.volume);
}

/// Standard error is the journal under systemd. False once another machine has taken the array.
bool passOnEvents(Session& session, std::int64_t& lastEventId) {
    const Result<Snapshot> snapshot = session.call(GetSnapshot{});
    if (!snapshot) {
        return snapshot.error().code != ErrorCode::Gone;
    }
    std::vector<Event> events = snapshot->recentEvents;
    std::ranges::reverse(events);
    for (const Event& event : events) {
        if (event.id > lastEventId && event.kind != EventKind::Alert) {
            tell(event.message.english());
            lastEventId = event.id;
        }
    }
    return true;
}

/// Taking the volume from under a user takes a second signal.
Status serveUntilStopped(Session& session, std::int64_t lastEventId) {
    for (int round = 1; signalsCaught() == 0; ++round) {
        std::this_thread::sleep_for(std::chrono::milliseconds(100));
        if (round % 10 == 0 && !passOnEvents(session, lastEventId)) {
            break;
        }
    }
    notifyStopping();
    while (!signalsInsist()) {
        const Status stopped = session.stopServing();
        if (stopped) {
            break;
        }
        passOnEvents(session, lastEventId);
        notifyStillStopping(stopped.error().message);
        std::this_thread::sleep_for(std::chrono::milliseconds(100));
    }
    const Result<Done> flushed = session.call(FlushVolume{});
    return flushed || flushed.error().code == ErrorCode::TooManyLost ? Status() : std::unexpected(flushed.error());
}

Result<Exit> runServe(const Arguments& arguments) {
    const Result<KnownArray> array = namedArray(arguments);
    FIVEFOLD_TRY(array);
    markAsIoFlusher();
    // Or glibc raises this as buffers are freed, and each thread's heap then keeps its largest ones for good.
    ::mallopt(M_MMAP_THRESHOLD, 512 << 10);
    catchSignals();
    const bool readOnly = arguments.has("--read-only");
    Session session(*array, {OwnerKind::Service,
                             readOnly ? Intent::ReadOnly : Intent::Change,
                             Escalation::Quiet,
                             {},
                             arguments.has("--multihost")});
    Result<Snapshot> snapshot = session.call(GetSnapshot{});
    FIVEFOLD_TRY(snapshot);
    const bool attaches = arguments.has("--file") || arguments.has("--loop") || arguments.has("--nbd");
    if (snapshot->ownerProcess == 0 || (attaches && snapshot->array.state == ArrayState::Failed)) {
        return fail(ErrorCode::Io, joinSentences(snapshot->headline.title, snapshot->headline.detail).english());
    }
    if (attaches) {
        FIVEFOLD_TRY(session.call(AttachVolume{absolutePath(arguments.text("--file")), arguments.has("--loop"),
                                               absolutePath(arguments.text("--nbd")), readOnly}));
        snapshot = session.call(GetSnapshot{});
        FIVEFOLD_TRY(snapshot);
    }
    announceService(arguments, *snapshot);
    notifyReady();
    FIVEFOLD_TRY(serveUntilStopped(session, snapshot->recentEvents.empty() ? 0 : snapshot->recentEvents.front().id));
    return Exit::Done;
}

} // namespace

CommandSpecs serveCommands() {
    return {{"serve",
             "Own an array, look after it and offer its volume, until SIGINT or SIGTERM",
             "fivefoldctl serve tank --file ~/tank.volume\n"
             "  sudo fivefoldctl care tank --group disk && sudo systemctl enable --now fivefold@tank",
             {arrayParameter(),
              {"--file", "PATH", "Mount the volume on this file, which is made if need be"},
              {"--loop", "", "Put a block device on the volume; needs root"},
              {"--nbd", "SOCKET", "Export the volume on this Unix socket, through nbdkit"},
              {"--read-only", "", "Write nothing to any member"},
              {"--multihost", "", "Keep a heartbeat from now on, for disks that another machine can reach too"}},
             runServe}};
}

} // namespace fivefold::ctl
