#pragma once

#include "core/device/io_queue.h"
#include "core/device/workers.h"

#include <atomic>
#include <map>

namespace fivefold {

/// Runs requests on many devices at once, each device's in order, and gives up on a device that hangs. Thread-safe.
class IoRunner {
public:
    using Stopwatch = std::function<std::chrono::nanoseconds()>;

    struct Options {
        /// For reads alone: how many drives need not be waited for, once they trail the others.
        std::size_t mostLate = 0;
        /// Set where going without a drive costs further reads, and its queue may be longer than the others'. It is
        /// then judged by its own time over a read, against what is usual for all drives.
        bool isPatient = false;
        /// Called once the requests have their places in the drives' queues.
        std::function<void()> onQueued;
    };

    /// With a time-out of zero and one thread, everything runs on the calling thread, and is timed by `stopwatch`.
    explicit IoRunner(std::chrono::milliseconds timeout, int threadCount = 1, Stopwatch stopwatch = {});

    /// Returns when each request has its result, or is late. One that timed out fails with Gone. The bytes of either
    /// kind are never touched again, whenever the device wakes.
    void run(std::span<IoRequest> requests, const Options& options);
    void run(std::span<IoRequest> requests) { run(requests, {}); }
    /// The same, and returns the first failure.
    Status runOrFail(std::span<IoRequest> requests);
    /// What has become of late reads since the last call, without their bytes.
    std::vector<IoRequest> takeLateAnswers();

    /// The threads that share large transfers to the page cache. Callers may use them too.
    Workers& workers() { return workers_; }

private:
    using Requests = std::vector<IoRequest*>;

    void performInOrder(const Requests& requests) const;
    void runWithoutQueues(const Requests& requests);
    void noteReadTimes(const Requests& requests);
    void discardLateResults(const Requests& requests, std::size_t mostLate);
    std::shared_ptr<IoQueue> queueOf(const DevicePtr& device);

    std::chrono::milliseconds timeout_;
    Stopwatch stopwatch_;
    Workers workers_;
    std::atomic<std::chrono::nanoseconds> usualReadTime_ = std::chrono::nanoseconds(std::chrono::milliseconds(10));
    std::mutex mutex_;
    std::map<std::weak_ptr<Device>, std::shared_ptr<IoQueue>, std::owner_less<>> queues_;
    std::vector<IoRequest> lateAnswers_; ///< Of devices with no queue.
};

} // namespace fivefold
