#include "core/array/jobs/job_loop.h"

namespace fivefold {
namespace {

using std::chrono_literals::operator""ms;
using std::chrono_literals::operator""s;

/// How soon a resting job notices an order or a new limit.
constexpr Clock::Duration kNap = 20ms;
constexpr Clock::Duration kLongestYield = 250ms;
/// A change of task costs a hard disk two seeks, so an even split would leave a stream with less than half its rate.
constexpr int kMostYieldsInARow = 3;
constexpr std::uint64_t kLimitedStepsPerSecond = 20;
/// A job that may go at full speed works for this many times as long as a save takes, before it saves again.
constexpr int kWorkPerSave = 25;

/// The drives stand idle between steps, so steps grow while nobody else wants the array. Orders wait for a step's end.
constexpr Clock::Duration kLongestStride = 250ms;
constexpr std::uint64_t kMostStepsInAStride = 16;

/// Keeps a job to its limit over time, without letting it save up credit while it is held back by something else.
class Pacer {
public:
    Pacer(JobControl& control, Clock& clock, const std::atomic<std::uint64_t>& foregroundCalls)
        : control_(control), clock_(clock), foregroundCalls_(foregroundCalls), freeAt_(clock.elapsed()),
          seenCalls_(foregroundCalls) {}

    [[nodiscard]] StepLimit nextStep() const {
        const std::uint64_t limit = control_.limitBytesPerSecond;
        return {limit == 0 ? UINT64_MAX : limit / kLimitedStepsPerSecond, stride_};
    }

    void rest(std::uint64_t bytes, Clock::Duration stepStart) {
        const Clock::Duration took = clock_.elapsed() - stepStart;
        const Clock::Duration yield = std::min<Clock::Duration>(took / stride_, kLongestYield);
        stride_ = strideAfter(took);
        for (int count = 0; count < kMostYieldsInARow && hasForegroundMoved(); ++count) {
            restUntil([end = clock_.elapsed() + yield] { return end; });
        }
        restUntil([&, since = std::max(freeAt_, stepStart - kNap)] {
            const std::uint64_t limit = control_.limitBytesPerSecond;
            const std::chrono::duration<double> cost(
                limit == 0 ? 0 : static_cast<double>(bytes) / static_cast<double>(limit));
            return freeAt_ = since + std::chrono::duration_cast<Clock::Duration>(cost);
        });
    }

private:
    [[nodiscard]] std::uint64_t strideAfter(Clock::Duration took) const {
        if (foregroundCalls_ != seenCalls_ || took <= 0ms) {
            return 1;
        }
        const auto fitting = static_cast<std::uint64_t>(kLongestStride * stride_ / took);
        return std::clamp<std::uint64_t>(fitting, 1, std::min(2 * stride_, kMostStepsInAStride));
    }

    bool hasForegroundMoved() {
        const std::uint64_t calls = foregroundCalls_;
        return std::exchange(seenCalls_, calls) != calls;
    }

    void restUntil(const std::function<Clock::Duration()>& end) {
        while (control_.order == JobOrder::Run) {
            const Clock::Duration left = end() - clock_.elapsed();
            if (left <= 0ms) {
                break;
            }
            clock_.sleep(std::min(left, kNap));
        }
    }

    JobControl& control_;
    Clock& clock_;
    const std::atomic<std::uint64_t>& foregroundCalls_;
    Clock::Duration freeAt_;
    std::uint64_t seenCalls_;
    std::uint64_t stride_ = 1;
};

/// Saving flushes every member, so it waits for 2% more of the work, but never for more than ten seconds.
bool isSaveDue(const Progress& now, std::uint64_t savedBytes, Clock::Duration sinceSave, Clock::Duration leastGap) {
    return sinceSave >= 10s || (sinceSave >= std::max<Clock::Duration>(leastGap, 200ms) &&
                                now.doneBytes - savedBytes >= now.totalBytes / 50);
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
    Pacer pacer(control, clock, foregroundCalls);
    Clock::Duration savedAt = clock.elapsed();
    std::uint64_t savedBytes = job.progress().doneBytes;
    Clock::Duration saveTook{};
    while (control.order == JobOrder::Run) {
        const Clock::Duration stepStart = clock.elapsed();
        const std::uint64_t bytesBefore = job.progress().doneBytes;
        const bool isLimited = control.limitBytesPerSecond != 0;
        const Result<bool> isFinished = job.step(pacer.nextStep());
        FIVEFOLD_TRY(isFinished);
        if (const Clock::Duration stepEnd = clock.elapsed();
            !*isFinished &&
            isSaveDue(job.progress(), savedBytes, stepEnd - savedAt, isLimited ? 0ms : kWorkPerSave * saveTook)) {
            FIVEFOLD_TRY(job.save());
            savedAt = clock.elapsed();
            saveTook = savedAt - stepEnd;
            savedBytes = job.progress().doneBytes;
        }
        tell();
        if (*isFinished) {
            return true;
        }
        pacer.rest(job.progress().doneBytes - bytesBefore, stepStart);
    }
    FIVEFOLD_TRY(control.order == JobOrder::Cancel ? job.cancel() : job.save());
    return false;
}

Range StepSize::firstOf(Range run, StepLimit limit) const {
    FIVEFOLD_ASSERT(usualStripes > 0);
    const auto count = std::clamp<std::uint64_t>(limit.maxBytes / stripeBytes, 1, limit.stride * usualStripes);
    return run.within({run.begin, run.begin + count});
}

} // namespace fivefold
