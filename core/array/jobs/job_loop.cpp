#include "core/array/jobs/job_loop.h"

namespace fivefold {
namespace {

using std::chrono_literals::operator""ms;
using std::chrono_literals::operator""s;

/// How soon a resting job notices an order or a new limit.
constexpr Clock::Duration kNap = 20ms;
constexpr Clock::Duration kLongestYield = 250ms;
constexpr std::uint64_t kLimitedStepsPerSecond = 20;

/// Keeps a job to its limit over time, without letting it save up credit while it is held back by something else.
class Pacer {
public:
    Pacer(JobControl& control, Clock& clock) : control_(control), clock_(clock), freeAt_(clock.elapsed()) {}

    void rest(std::uint64_t bytes, Clock::Duration stepStart, bool shouldYield) {
        const Clock::Duration stepEnd = clock_.elapsed();
        const Clock::Duration yieldUntil = stepEnd + (shouldYield ? std::min(stepEnd - stepStart, kLongestYield) : 0ms);
        const Clock::Duration since = std::max(freeAt_, stepStart - kNap);
        while (control_.order == JobOrder::Run) {
            const std::uint64_t limit = control_.limitBytesPerSecond;
            const std::chrono::duration<double> cost(
                limit == 0 ? 0 : static_cast<double>(bytes) / static_cast<double>(limit));
            freeAt_ = since + std::chrono::duration_cast<Clock::Duration>(cost);
            const Clock::Duration left = std::max(freeAt_, yieldUntil) - clock_.elapsed();
            if (left <= 0ms) {
                break;
            }
            clock_.sleep(std::min(left, kNap));
        }
    }

private:
    JobControl& control_;
    Clock& clock_;
    Clock::Duration freeAt_;
};

/// Saving flushes every member, so it waits for 2% more of the work, but never for more than ten seconds.
bool isSaveDue(const Progress& now, std::uint64_t savedBytes, Clock::Duration sinceSave) {
    return sinceSave >= 10s || (sinceSave >= 200ms && now.doneBytes - savedBytes >= now.totalBytes / 50);
}

} // namespace

Result<bool> runJob(Job& job, JobControl& control, Clock& clock, const std::atomic<std::uint64_t>& foregroundCalls) {
    const auto tell = [&] {
        if (control.onProgress) {
            control.onProgress(job.progress());
        }
    };
    FIVEFOLD_TRY(job.start());
    tell();
    Pacer pacer(control, clock);
    Clock::Duration savedAt = clock.elapsed();
    std::uint64_t savedBytes = job.progress().doneBytes;
    std::uint64_t seenCalls = foregroundCalls;
    while (control.order == JobOrder::Run) {
        const Clock::Duration stepStart = clock.elapsed();
        const std::uint64_t bytesBefore = job.progress().doneBytes;
        const std::uint64_t limit = control.limitBytesPerSecond;
        const Result<bool> isFinished = job.step(limit == 0 ? UINT64_MAX : limit / kLimitedStepsPerSecond);
        FIVEFOLD_TRY(isFinished);
        if (!*isFinished && isSaveDue(job.progress(), savedBytes, clock.elapsed() - savedAt)) {
            FIVEFOLD_TRY(job.save());
            savedAt = clock.elapsed();
            savedBytes = job.progress().doneBytes;
        }
        tell();
        if (*isFinished) {
            return true;
        }
        const std::uint64_t calls = foregroundCalls;
        pacer.rest(job.progress().doneBytes - bytesBefore, stepStart, std::exchange(seenCalls, calls) != calls);
    }
    FIVEFOLD_TRY(control.order == JobOrder::Cancel ? job.cancel() : job.save());
    return false;
}

Range StepSize::firstOf(Range run, std::uint64_t maxBytes) const {
    FIVEFOLD_ASSERT(mostStripes > 0);
    return run.within({run.begin, run.begin + std::clamp<std::uint64_t>(maxBytes / stripeBytes, 1, mostStripes)});
}

} // namespace fivefold
