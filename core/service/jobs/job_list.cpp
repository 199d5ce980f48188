#include "core/service/jobs/job_list.h"

#include "core/service/api/condition.h"
#include "core/service/api/wording.h"

namespace fivefold {
namespace {

constexpr std::size_t kMostJobsKept = 8;

EventKind eventKindOf(JobKind kind) {
    return std::array{EventKind::Scrub, EventKind::Scrub, EventKind::Rebuild, EventKind::Drill,
                      EventKind::Grow}[static_cast<int>(kind)];
}

} // namespace

/// The labels have the last word on what is unfinished: the array may have been used elsewhere, or the history lost.
JobList::JobList(const ArrayStatus& status, Recorder& recorder)
    : recorder_(recorder), lastId_(recorder.history().lastRunId()) {
    std::ranges::move(recorder_.ledger().jobs, std::back_inserter(jobs_));
    bool knowsScrub = false;
    std::vector<std::pair<JobRecord*, JobState>> changes;
    for (JobRecord& job : jobs_) {
        const JobView& view = job.view;
        lastId_ = std::max(lastId_, view.id);
        const bool isObsolete =
            view.kind == JobKind::Grow ||
            (view.kind == JobKind::Rebuild && status.state == ArrayState::Healthy && membersToRebuild(status).empty());
        if (!view.hasEnded() && (isObsolete || view.state == JobState::Running)) {
            const JobState over = view.kind == JobKind::Grow ? JobState::Cancelled : JobState::Finished;
            changes.emplace_back(&job, isObsolete ? over : JobState::Interrupted);
        }
        knowsScrub =
            knowsScrub || (view.kind == JobKind::Scrub && (!view.hasEnded() || view.state == JobState::Failed));
    }
    for (const auto& [job, state] : changes) {
        setState(*job, state);
    }
    if (status.scrub.isUnfinished && !knowsScrub) {
        Progress progress{.totalBytes = status.geometry.volumeBytes(), .nextStripe = status.scrub.nextStripe};
        for (const Range stripes : status.geometry.segments()) {
            progress.doneBytes += stripes.within({0, progress.nextStripe}).size() * status.geometry.stripeBytes();
        }
        jobs_.push_back({.view = {.id = ++lastId_, .state = JobState::Interrupted, .progress = progress},
                         .startedMs = nowMs(),
                         .hasBegun = true});
    }
}

JobRecord& JobList::admit(JobRecord job) {
    const JobKind kind = job.view.kind;
    JobRecord* older = latest([&](const JobView& other) { return other.kind == kind && !other.hasEnded(); });
    if (older != nullptr &&
        (kind == JobKind::Rebuild || (older->view.members == job.view.members && older->saveFile == job.saveFile))) {
        older->view.members = job.view.members;
        older->mayRevive = job.mayRevive;
        older->view.limitBytesPerSecond = job.view.limitBytesPerSecond;
        if (older->view.state != JobState::Running) {
            setState(*older, JobState::Running);
        }
        return *older;
    }
    if (older != nullptr) {
        setState(*older, JobState::Cancelled);
    }
    if (jobs_.size() >= kMostJobsKept) {
        jobs_.erase(std::ranges::find_if(jobs_, [](const JobRecord& other) { return other.view.hasEnded(); }));
    }
    job.view.id = ++lastId_;
    job.startedMs = nowMs();
    recorder_.beginJob(kind);
    setState(jobs_.emplace_back(std::move(job)), JobState::Running);
    return jobs_.back();
}

void JobList::setState(JobRecord& job, JobState state) {
    JobView& view = job.view;
    view.state = state;
    view.bytesPerSecond = 0;
    view.secondsLeft.reset();
    jobs_.splice(jobs_.end(), jobs_, std::ranges::find(jobs_, &job, [](JobRecord& other) { return &other; }));
    Message message = describeJob(view);
    if (state == JobState::Running) {
        const bool resumes = std::exchange(job.hasBegun, true) && keepsItsPlace(view.kind);
        message = resumes ? Message::tr("{} resumed at {}%.", titleOf(view), percentOf(view))
                          : Message::tr("{} started.", titleOf(view));
    }
    if (view.hasEnded()) {
        recorder_.amend([&](Ledger& ledger) { ledger.passes.erase(view.kind); });
    }
    recorder_.save();
    save();
    recorder_.log(eventKindOf(view.kind), severityOf(view), message);
    const std::uint64_t failed = view.report.blocksUncorrectable + view.drill.blocksFailed;
    recorder_.history().save({view.id, view.kind, state, job.startedMs, view.hasEnded() ? nowMs() : 0,
                              view.report.blocksChecked + view.drill.blocksChecked, view.report.blocksRepaired,
                              failed});
}

void JobList::save() {
    recorder_.amend([&](Ledger& ledger) { ledger.jobs.assign(jobs_.begin(), jobs_.end()); });
    recorder_.saveLedger();
}

JobRecord* JobList::latest(const std::function<bool(const JobView&)>& test) {
    const auto job = std::ranges::find_if(jobs_.rbegin(), jobs_.rend(), test, &JobRecord::view);
    return job == jobs_.rend() ? nullptr : &*job;
}

JobRecord* JobList::withId(std::int64_t id) {
    return latest([id](const JobView& job) { return job.id == id; });
}

JobRecord* JobList::firstInLine() {
    JobRecord* first = nullptr;
    for (JobRecord& job : jobs_) {
        if (job.view.state == JobState::Running && (first == nullptr || job.view.kind == JobKind::Rebuild)) {
            first = &job;
        }
    }
    return first;
}

JobRecord* JobList::steerable() {
    JobRecord* running = firstInLine();
    return running != nullptr ? running : latest([](const JobView& job) { return !job.hasEnded(); });
}

} // namespace fivefold
