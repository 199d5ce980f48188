#include "app/ctl/array_session.h"

#include "app/ctl/progress_line.h"
#include "app/ctl/reports.h"
#include "app/ctl/volume_report.h"
#include "core/service/api/condition.h"
#include "core/service/api/wording.h"
#include "core/service/catalogue/catalogue_store.h"
#include "core/service/system/signals.h"

#include <fmt/format.h>

#include <thread>

namespace fivefold::ctl {
namespace {

Result<JobView> stopFollowing(Session& session, const JobView& job) {
    const Result<Snapshot> snapshot = session.call(GetSnapshot{});
    FIVEFOLD_TRY(snapshot);
    if (snapshot->owner != OwnerKind::Command) {
        tell(fmt::format("The work goes on in process {}. `fivefoldctl pause` would stop it.", snapshot->ownerProcess));
        return job;
    }
    if (job.state == JobState::Running && snapshot->job && snapshot->job->id == job.id) {
        // It may have ended meanwhile, which the next call shows.
        std::ignore = session.call(SteerJob{keepsItsPlace(job.kind) ? JobOrder::Pause : JobOrder::Cancel});
    }
    return session.call(GetJob{job.id});
}

} // namespace

Parameter arrayParameter() {
    return {"ARRAY", "", "A name, a UUID, or a folder of members", Parameter::Count::One};
}

Parameter limitParameter() {
    return {"--limit", "RATE", "At most this much of the volume a second, such as 50M"};
}

Parameter forceParameter() {
    return {"--force", "", "Overwrite drives that hold something"};
}

Exit exitFor(Severity severity) {
    return std::array{Exit::Done, Exit::Attention, Exit::DataFailed}[static_cast<int>(severity)];
}

void warnOfUnreadableEntries() {
    for (const std::string& path : unreadableEntries()) {
        tell(fmt::format("Warning: {} is damaged, or from a later version, so that array's name and care settings are "
                         "not known. `fivefoldctl adopt` finds it again from its members.",
                         path));
    }
}

Result<KnownArray> namedArray(const Arguments& arguments) {
    warnOfUnreadableEntries();
    return findArray(arguments.text("ARRAY"));
}

Result<Exit> withArray(const Arguments& arguments, Intent intent, const std::function<Result<Exit>(Session&)>& work) {
    const Result<KnownArray> array = namedArray(arguments);
    FIVEFOLD_TRY(array);
    Session session(*array, {.intent = intent});
    FIVEFOLD_TRY(session.call(GetSnapshot{}));
    catchSignals();
    return work(session);
}

Result<JobView> followJob(Session& session, JobStarted started) {
    using namespace std::chrono_literals;
    ProgressLine line;
    for (const auto start = std::chrono::steady_clock::now();;) {
        Result<JobView> job = session.call(GetJob{started.id});
        if (!job || job->hasEnded()) {
            return job;
        }
        if (signalsCaught() > 0) {
            line.show({});
            return stopFollowing(session, *job);
        }
        if (job->state == JobState::Interrupted) {
            FIVEFOLD_TRY(session.call(SteerJob{.id = job->id}));
        }
        line.show(progressOf(*job));
        // Noticing the end then adds little to the job's time, however short that is.
        const std::chrono::nanoseconds pause = (std::chrono::steady_clock::now() - start) / 40;
        std::this_thread::sleep_for(std::clamp<std::chrono::nanoseconds>(pause, 3ms, 100ms));
    }
}

Status waitForTurn(Session& session) {
    ProgressLine line;
    for (bool isFirst = true; signalsCaught() == 0; isFirst = false) {
        std::this_thread::sleep_for(std::chrono::milliseconds(100));
        const Result<Snapshot> snapshot = session.call(GetSnapshot{});
        FIVEFOLD_TRY(snapshot);
        if (!snapshot->job || snapshot->job->state != JobState::Running) {
            return {};
        }
        if (isFirst) {
            tell("Waiting for other work to end. " + describeJob(*snapshot->job).english());
        }
        line.show(progressOf(*snapshot->job));
    }
    return fail(ErrorCode::Busy, Message::plain("Stopped while waiting. Nothing was changed."));
}

Result<Exit> conclude(Session& session, const Arguments& arguments, const Result<JobStarted>& started) {
    FIVEFOLD_TRY(started);
    std::optional<JobView> job;
    if (started->id != 0) {
        Result<JobView> followed = followJob(session, *started);
        FIVEFOLD_TRY(followed);
        job = std::move(*followed);
    }
    if (job && job->error) {
        return fail(ErrorCode::Io, describeJob(*job).english());
    }
    const Result<Snapshot> snapshot = session.call(GetSnapshot{});
    FIVEFOLD_TRY(snapshot);
    if (arguments.wantsJson()) {
        QJsonObject json = statusJson(*snapshot);
        json["job"] = job ? jobJson(*job, snapshot->array.geometry) : QJsonValue();
        printJson(json);
    } else {
        if (job) {
            printJob(*job, snapshot->array.geometry);
        }
        printLostRanges(*snapshot);
        if (job && job->kind == JobKind::Grow && job->state == JobState::Finished) {
            printOfferToEnlarge(*snapshot);
        }
        printLine(joinSentences(snapshot->headline.title, snapshot->headline.detail).english());
    }
    if (job && job->report.blocksUncorrectable > 0) {
        return Exit::DataFailed;
    }
    return job && job->state != JobState::Finished ? Exit::Attention : Exit::Done;
}

} // namespace fivefold::ctl
