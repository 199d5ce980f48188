#include "core/service/jobs/job_step.h"

#include "core/service/api/results.h"
#include "core/service/api/sets.h"
#include "core/service/jobs/saved_blocks.h"

namespace fivefold {
namespace {

/// Every snapshot carries these, so a job keeps fewer than the array gives.
constexpr std::size_t kMostDamageRunsKept = 200;

void addReport(JobReport& sum, const JobReport& more) {
    if (sum.blocksUncorrectable == 0) {
        sum.candidates = more.candidates;
    } else if (more.blocksUncorrectable > 0) {
        std::erase_if(sum.candidates, [&](const auto& set) { return std::ranges::count(more.candidates, set) == 0; });
    }
    sum.isFinished = more.isFinished;
    for (const auto count :
         {&JobReport::blocksChecked, &JobReport::blocksDamaged, &JobReport::blocksRepaired,
          &JobReport::blocksUncorrectable, &JobReport::suspectsFitAlone, &JobReport::suspectsFitWithRivals,
          &JobReport::suspectsDoNotFit, &JobReport::blocksUnchecked, &JobReport::blocksFoundByChecksums,
          &JobReport::blocksFoundBySyndromes, &JobReport::blocksWithoutChecksums, &JobReport::blocksGivenChecksums}) {
        sum.*count += more.*count;
    }
    for (const auto counts : {&JobReport::wrong, &JobReport::unreadable, &JobReport::badChecksumPages}) {
        for (const auto& [role, blocks] : more.*counts) {
            (sum.*counts)[role] += blocks;
        }
    }
    addRoles(sum.suspects, more.suspects);
    addRoles(sum.rebuilt, more.rebuilt);
    sum.damage.insert(sum.damage.end(), more.damage.begin(), more.damage.end());
    sum.damage.resize(std::min(sum.damage.size(), kMostDamageRunsKept));
}

ScrubOptions scrubOptionsOf(const JobRecord& job) {
    ScrubOptions options{.repair = job.view.kind == JobKind::Scrub, .suspects = job.view.members};
    if (!options.repair || !options.suspects.empty()) {
        options.firstStripe = job.nextStripe;
    }
    if (!job.saveFile.empty()) {
        options.saveBeforeForcing = saveBlocksTo(job.saveFile);
    }
    return options;
}

Result<bool> runToStop(Array& array, JobRecord& job, const Growth& growth, JobControl& control) {
    JobView& view = job.view;
    const auto keep = [&](const JobReport& report) {
        // A run that was killed got further than its record, and what it counted is gone.
        if (view.report.blocksChecked == 0 || report.firstStripe > job.nextStripe) {
            view.report.firstStripe = report.firstStripe;
        }
        addReport(view.report, report);
        return report.isFinished;
    };
    switch (view.kind) {
    case JobKind::Scrub:
    case JobKind::Check:
        return mapped(array.scrub(scrubOptionsOf(job), control), keep);
    case JobKind::Rebuild:
        if (const ArrayStatus status = array.status(); status.state == ArrayState::Failed && !job.mayRevive) {
            return fail(ErrorCode::TooManyLost, status.advice);
        }
        return mapped(array.rebuild(control), keep);
    case JobKind::Drill:
        return mapped(array.drill(view.members, control), [&](const DrillReport& report) {
            view.drill = report;
            return report.isFinished || !report.lossIsSurvivable;
        });
    case JobKind::Grow:
        break;
    }
    return growth(control);
}

} // namespace

JobRecord runJobStep(Array& array, JobRecord job, const Growth& growth, JobControl& control) {
    const Result<bool> isFinished = runToStop(array, job, growth, control);
    if (!isFinished) {
        job.view.state = JobState::Failed;
        job.view.error = isFinished.error();
    } else if (*isFinished) {
        job.view.state = JobState::Finished;
    }
    if (job.view.state == JobState::Finished && job.view.kind == JobKind::Scrub && job.view.members.empty()) {
        // The labels also count what a run that was killed had found.
        std::uint64_t& uncorrectable = job.view.report.blocksUncorrectable;
        uncorrectable = std::max(uncorrectable, array.status().scrub.lastUncorrectable);
    }
    return job;
}

} // namespace fivefold
