#include "core/service/jobs/job_runner.h"

#include "core/service/api/wording.h"

namespace fivefold {
namespace {

std::unexpected<Error> busyWith(const JobView& job) {
    return fail(ErrorCode::Busy, Message::tr("{} Wait for it, or cancel it.", describeJob(job)));
}

std::optional<JobView> viewOfJob(const JobRecord* job) {
    return job == nullptr ? std::nullopt : std::optional(job->view);
}

bool coveredEverything(const JobView& job, const ArrayStatus& status) {
    const std::uint64_t checkedBytes = job.report.blocksChecked * kBlockSize * status.geometry.dataCount();
    return isScrubOrCheck(job.kind) || (job.kind == JobKind::Rebuild && checkedBytes >= status.writtenBytes);
}

} // namespace

JobRunner::JobRunner(Array& array, Recorder& recorder)
    : array_(array), recorder_(recorder), jobs_(array.status(), recorder) {
    control_.onProgress = [this](const Progress& progress) { onProgress(progress); };
    thread_ = std::thread([this] { work(); });
}

JobRunner::~JobRunner() {
    Lock lock(mutex_);
    isClosing_ = true;
    stopActive(lock);
    while (JobRecord* job = jobs_.firstInLine()) {
        setState(*job, job->view.kind == JobKind::Grow ? JobState::Cancelled : JobState::Interrupted);
    }
    changed_.notify_all();
    lock.unlock();
    thread_.join();
}

void JobRunner::setState(JobRecord& job, JobState state) {
    jobs_.setState(job, state);
    if (job.view.kind == JobKind::Grow && job.view.hasEnded()) {
        growth_ = {};
    }
    changed_.notify_all();
}

void JobRunner::stopActive(Lock& lock) {
    ++holds_;
    control_.order = JobOrder::Pause;
    changed_.wait(lock, [this] { return active_ == nullptr; });
    --holds_;
    changed_.notify_all();
}

Result<JobStarted> JobRunner::start(JobRecord job, Growth growth) {
    Lock lock(mutex_);
    const JobKind kind = job.view.kind;
    if (const JobRecord* running = jobs_.firstInLine(); running != nullptr) {
        if ((kind != JobKind::Rebuild && !job.mayQueue) || running->view.kind == JobKind::Grow) {
            return busyWith(running->view);
        }
        stopActive(lock);
    }
    growth_ = std::move(growth);
    changed_.notify_all();
    return JobStarted{jobs_.admit(std::move(job)).view.id};
}

/// The labels keep a scrub's place, and the target of a working member's copy, until the array hears of the cancel.
Status JobRunner::cancelOnMembers(JobKind kind) {
    const ArrayStatus status = array_.status();
    JobControl cancel{.order = JobOrder::Cancel};
    if (kind == JobKind::Scrub && status.scrub.isUnfinished) {
        FIVEFOLD_TRY(array_.scrub({}, cancel));
    }
    const auto isBeingCopied = [](const MemberStatus& member) { return !member.replacementPath.empty(); };
    if (kind == JobKind::Rebuild && status.state != ArrayState::Failed &&
        std::ranges::any_of(status.members, isBeingCopied)) {
        FIVEFOLD_TRY(array_.rebuild(cancel));
    }
    return {};
}

Result<JobStarted> JobRunner::steer(const SteerJob& command) {
    Lock lock(mutex_);
    const JobRecord* named = jobs_.withId(command.id);
    const JobRecord* found = named != nullptr ? named : jobs_.steerable();
    if (found == nullptr) {
        return fail(ErrorCode::NotFound, Message::tr("No scrub or rebuild is running or unfinished."));
    }
    const std::int64_t id = found->view.id;
    if (command.order == JobOrder::Pause && !keepsItsPlace(found->view.kind)) {
        return fail(ErrorCode::InvalidArgument, Message::tr("A drill or a grow cannot be paused, only cancelled."));
    }
    if (command.order != JobOrder::Run) {
        stopActive(lock);
    }
    JobRecord& job = *jobs_.withId(id);
    job.view.limitBytesPerSecond = command.limitBytesPerSecond.value_or(job.view.limitBytesPerSecond);
    if (active_ == &job) {
        control_.limitBytesPerSecond = job.view.limitBytesPerSecond;
    }
    if (command.order == JobOrder::Cancel) {
        FIVEFOLD_TRY(cancelOnMembers(job.view.kind));
    }
    const JobState stopped = command.order == JobOrder::Pause ? JobState::Paused : JobState::Cancelled;
    if (const JobState state = command.order == JobOrder::Run ? JobState::Running : stopped;
        !job.view.hasEnded() && job.view.state != state) {
        setState(job, state);
    }
    return JobStarted{id};
}

void JobRunner::resumeInterrupted() {
    const Lock lock(mutex_);
    while (JobRecord* job = jobs_.latest([](const JobView& view) { return view.state == JobState::Interrupted; })) {
        setState(*job, JobState::Running);
    }
}

Status JobRunner::whileStopped(const std::function<Status()>& change) {
    Lock lock(mutex_);
    if (const JobRecord* running = jobs_.firstInLine(); running != nullptr && running->view.kind == JobKind::Grow) {
        return busyWith(running->view);
    }
    stopActive(lock);
    ++holds_;
    lock.unlock();
    Status status = change();
    lock.lock();
    --holds_;
    changed_.notify_all();
    return status;
}

void JobRunner::work() {
    Lock lock(mutex_);
    while (true) {
        changed_.wait(lock, [this] { return isClosing_ || (holds_ == 0 && jobs_.firstInLine() != nullptr); });
        if (isClosing_) {
            return;
        }
        runStep(lock, *jobs_.firstInLine());
    }
}

void JobRunner::runStep(Lock& lock, JobRecord& job) {
    active_ = &job;
    control_.order = JobOrder::Run;
    control_.limitBytesPerSecond = job.view.limitBytesPerSecond;
    savedAt_ = std::chrono::steady_clock::now();
    savedPercent_ = percentOf(job.view);
    if (job.view.bytesPerSecond == 0) {
        pace_ = {};
    }
    JobRecord after = job;
    lock.unlock();
    after = runJobStep(array_, std::move(after), growth_, control_);
    recorder_.observe(array_);
    lock.lock();
    job.view.report = after.view.report;
    job.view.drill = after.view.drill;
    job.view.error = after.view.error;
    job.nextStripe = job.view.progress.nextStripe;
    if (after.view.state == JobState::Finished && coveredEverything(job.view, array_.status())) {
        const Geometry geometry = array_.status().geometry;
        recorder_.amend([&](Ledger& ledger) { ledger.noteFullPass(job, geometry); });
    }
    if (after.view.hasEnded()) {
        setState(job, after.view.state);
    }
    jobs_.save();
    active_ = nullptr;
    changed_.notify_all();
    if (const std::uint64_t limit = job.view.limitBytesPerSecond; job.view.kind == JobKind::Check && limit > 0) {
        // The end of a slice skips the rest that its last step had earned.
        const std::chrono::duration<double> rest(static_cast<double>(lastStepBytes_) / static_cast<double>(limit));
        changed_.wait_for(lock, rest, [&] { return isClosing_ || jobs_.firstInLine() != &job; });
    }
}

void JobRunner::onProgress(const Progress& progress) {
    using namespace std::chrono_literals;
    const Lock lock(mutex_);
    const auto now = std::chrono::steady_clock::now();
    JobView& view = active_->view;
    lastStepBytes_ = progress.doneBytes - std::min(view.progress.doneBytes, progress.doneBytes);
    view.progress = progress;
    pace_.estimate(view, now);
    if (now - savedAt_ < (percentOf(view) == savedPercent_ ? 10s : 200ms)) {
        return;
    }
    if (view.kind != JobKind::Check) {
        savedPercent_ = percentOf(view);
        savedAt_ = now;
        jobs_.save();
    } else if (progress.nextStripe > active_->nextStripe) {
        // A check writes nothing to the members, so it stops to have its place and its findings saved together.
        control_.order = JobOrder::Pause;
    }
}

std::optional<JobView> JobRunner::current() const {
    const Lock lock(mutex_);
    const JobRecord* running = jobs_.firstInLine();
    return viewOfJob(running != nullptr ? running : jobs_.latest([](const JobView&) { return true; }));
}

std::optional<JobView> JobRunner::find(std::int64_t id) const {
    const Lock lock(mutex_);
    return viewOfJob(jobs_.withId(id));
}

std::optional<JobView> JobRunner::latest(JobKind kind) const {
    const Lock lock(mutex_);
    return viewOfJob(jobs_.latest([kind](const JobView& job) { return job.kind == kind; }));
}

std::optional<JobView> JobRunner::unfinished() const {
    const Lock lock(mutex_);
    return viewOfJob(jobs_.steerable());
}

bool JobRunner::isRunning(std::optional<JobKind> kind) const {
    const Lock lock(mutex_);
    const JobRecord* job = jobs_.firstInLine();
    return job != nullptr && kind.value_or(job->view.kind) == job->view.kind;
}

} // namespace fivefold
