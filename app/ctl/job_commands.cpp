#include "app/ctl/array_session.h"
#include "app/ctl/commands.h"
#include "app/ctl/domain_option.h"
#include "app/ctl/reports.h"
#include "core/service/api/condition.h"
#include "core/service/api/results.h"
#include "core/service/api/units.h"
#include "core/service/api/wording.h"
#include "core/service/system/paths.h"

#include <fmt/format.h>

namespace fivefold::ctl {
namespace {

/// Prints a job, and returns the exit status that it and the array's state call for.
Result<Exit> reportJob(Session& session, const Arguments& arguments, const Result<JobView>& job,
                       const std::string& refusal = {}) {
    if (!job && job.error().code == ErrorCode::TooManyLost) {
        return fail(ErrorCode::Io, job.error().message.english());
    }
    FIVEFOLD_TRY(job);
    if (job->error) {
        return fail(job->error->code == ErrorCode::InvalidArgument ? job->error->code : ErrorCode::Io,
                    describeJob(*job).english());
    }
    const Result<Snapshot> snapshot = session.call(GetSnapshot{});
    FIVEFOLD_TRY(snapshot);
    if (arguments.wantsJson()) {
        QJsonObject json = jobJson(*job, snapshot->array.geometry);
        json["lost_ranges"] = rangesJson(snapshot->lostRanges);
        json["lost_ranges_cut"] = snapshot->areLostRangesCut;
        if (!refusal.empty()) {
            json["error"] = QString::fromStdString(refusal);
        }
        printJson(json);
    } else {
        printJob(*job, snapshot->array.geometry);
        printLostRanges(*snapshot);
    }
    if (job->state != JobState::Finished) {
        return std::max(Exit::Attention, exitFor(severityOf(*job)));
    }
    if (job->kind == JobKind::Drill) {
        return job->drill.passed() ? Exit::Done : Exit::DataFailed;
    }
    if (!isScrubOrCheck(job->kind)) {
        return exitFor(severityOf(*job)) == Exit::DataFailed ? Exit::DataFailed : Exit::Done;
    }
    if (snapshot->headline.severity != Severity::Good) {
        tell(joinSentences(snapshot->headline.title, snapshot->headline.detail).english());
    }
    return exitFor(std::max(severityOf(*job), snapshot->headline.severity));
}

/// Why the preview speaks against the repair, where it does.
std::optional<std::string> objectionTo(const StartScrub& repair, const JobReport& preview) {
    const std::string suspects = nameRoles(repair.suspects);
    if (preview.suspectsFitWithRivals > 0 && preview.suspectsFitAlone == 0 && repair.saveFile.empty()) {
        return fmt::format(
            "Other members explain the damage just as well as {}, so the repair could destroy good data. "
            "If you know that you are right, add --force --save FILE.",
            suspects);
    }
    if (preview.suspectsDoNotFit > 0 && preview.suspectsFitAlone + preview.suspectsFitWithRivals == 0) {
        return fmt::format("None of the uncorrectable blocks can be put down to {}.", suspects);
    }
    return std::nullopt;
}

Result<Exit> repairSuspects(Session& session, const Arguments& arguments, const StartScrub& repair) {
    const Result<JobView> preview = runJob(session, StartScrub{false, repair.suspects, repair.limitBytesPerSecond});
    if (!preview || preview->state != JobState::Finished) {
        return reportJob(session, arguments, preview);
    }
    const JobReport& found = preview->report;
    if (const std::optional<std::string> objection = objectionTo(repair, found)) {
        const std::string refusal = *objection + " Nothing was changed.";
        FIVEFOLD_TRY(reportJob(session, arguments, preview, refusal));
        tell(refusal);
        return Exit::Refused;
    }
    tell(fmt::format(
        "Preview: {} will be repaired on your word.",
        countOf(found.suspectsFitAlone + (repair.saveFile.empty() ? 0 : found.suspectsFitWithRivals), "block")));
    return reportJob(session, arguments, runJob(session, repair));
}

Result<Exit> runScrub(const Arguments& arguments) {
    const Result<std::vector<Role>> suspects = arguments.roles("--suspect");
    FIVEFOLD_TRY(suspects);
    const Result<std::uint64_t> limit = arguments.rate("--limit");
    FIVEFOLD_TRY(limit);
    const StartScrub scrub{!arguments.has("--check"), *suspects, *limit, absolutePath(arguments.text("--save"))};
    const bool isForced = arguments.has("--force");
    if (isForced == scrub.saveFile.empty() || (isForced && (suspects->empty() || !scrub.repair))) {
        return fail(ErrorCode::InvalidArgument,
                    Message::plain("A repair is forced with all of --suspect, --force and --save FILE, which "
                                   "keeps the old blocks, and without --check."));
    }
    if (isForced && pathExists(scrub.saveFile)) {
        return fail(ErrorCode::Occupied, scrub.saveFile + " exists already. Nothing was changed.");
    }
    const bool isOnTheirWord = scrub.repair && !suspects->empty();
    return withArray(arguments, scrub.repair && !isOnTheirWord ? Intent::Change : Intent::Look, [&](Session& session) {
        return isOnTheirWord ? repairSuspects(session, arguments, scrub)
                             : reportJob(session, arguments, runJob(session, scrub));
    });
}

Result<Exit> runDrill(const Arguments& arguments) {
    const Result<std::vector<Role>> members = arguments.roles("MEMBER");
    FIVEFOLD_TRY(members);
    const Result<std::uint64_t> limit = arguments.rate("--limit");
    FIVEFOLD_TRY(limit);
    return withArray(arguments, Intent::Look, [&](Session& session) {
        return andThen(withDomainMembers(session, arguments, *members), [&](const std::vector<Role>& all) {
            return reportJob(session, arguments, runJob(session, StartDrill{all, *limit}));
        });
    });
}

Result<Exit> runRebuild(const Arguments& arguments) {
    const Result<std::uint64_t> limit = arguments.rate("--limit");
    FIVEFOLD_TRY(limit);
    return withArray(arguments, Intent::Change, [&](Session& session) {
        const Result<JobStarted> started = session.call(StartRebuild{*limit, arguments.has("--accept-loss")});
        if (started && started->id == 0) {
            tell("No member is stale or half rebuilt.");
        }
        return conclude(session, arguments, started);
    });
}

template <JobOrder Order>
Result<Exit> runSteer(const Arguments& arguments) {
    const Result<std::uint64_t> limit = arguments.rate("--limit");
    FIVEFOLD_TRY(limit);
    return withArray(arguments, Intent::Look, [&](Session& session) -> Result<Exit> {
        const Result<JobStarted> job =
            session.call(SteerJob{Order, arguments.has("--limit") ? std::optional(*limit) : std::nullopt});
        FIVEFOLD_TRY(job);
        // Where no other process has the array, this one must do the work.
        if (Order == JobOrder::Run && session.standing() == Session::Standing::Owner) {
            return reportJob(session, arguments, followJob(session, *job));
        }
        return mapped(reportJob(session, arguments, session.call(GetJob{job->id})), [](Exit) { return Exit::Done; });
    });
}

} // namespace

CommandSpecs jobCommands() {
    using enum Parameter::Count;
    return {{"scrub",
             "Check every written block, and repair what is wrong",
             "fivefoldctl scrub tank --limit 100M",
             {arrayParameter(),
              {"--check", "", "Only report; write nothing to any member"},
              {"--suspect", "MEMBER", "Blame this member for blocks past automatic repair; may be repeated", Any},
              limitParameter(),
              {"--force", "", "Repair the suspects even where other members fit as well"},
              {"--save", "FILE", "With --force: a new file for the old blocks"}},
             runScrub},
            {"rebuild",
             "Bring stale and half-rebuilt members up to date",
             "fivefoldctl rebuild tank",
             {arrayParameter(),
              {"--accept-loss", "", "Revive a failed array from stale members, and give up what they missed"},
              limitParameter()},
             runRebuild},
            {"pause",
             "Pause the scrub or rebuild; it keeps its place",
             "fivefoldctl pause tank",
             {arrayParameter()},
             runSteer<JobOrder::Pause>},
            {"resume",
             "Go on with a paused or interrupted scrub or rebuild, or change its limit",
             "fivefoldctl resume tank --limit 20M",
             {arrayParameter(), limitParameter()},
             runSteer<JobOrder::Run>},
            {"cancel",
             "Cancel the scrub, rebuild, drill or grow",
             "fivefoldctl cancel tank",
             {arrayParameter()},
             runSteer<JobOrder::Cancel>},
            {"drill",
             "Prove, without writing, that the loss of these members would be survived",
             "fivefoldctl drill tank D1 D2 D3 P4",
             {arrayParameter(), {"MEMBER", "", "The members to do without", Any}, domainParameter(), limitParameter()},
             runDrill}};
}

} // namespace fivefold::ctl
