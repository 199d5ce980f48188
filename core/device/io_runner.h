#pragma once

#include "core/device/device.h"
#include "core/device/workers.h"

#include <chrono>
#include <map>
#include <mutex>

namespace fivefold {

enum class IoKind { Read, Write, Zero, Discard, Flush };

struct IoRequest {
    DevicePtr device;
    IoKind kind = IoKind::Read;
    std::uint64_t offset = 0;
    std::uint64_t length = 0;
    std::uint8_t* bytes = nullptr;   ///< For reads and writes.
    Status result;                   ///< A request that has failed already is passed over.
    std::chrono::nanoseconds took{}; ///< The device's own time, without the wait in its queue.
};

/// Runs requests on many devices at once, each device's in order, and gives up on a device that hangs. Thread-safe.
class IoRunner {
public:
    using Stopwatch = std::function<std::chrono::nanoseconds()>;

    /// With a time-out of zero and one thread, everything runs on the calling thread, and is timed by `stopwatch`.
    explicit IoRunner(std::chrono::milliseconds timeout, int threadCount = 1, Stopwatch stopwatch = {});
    ~IoRunner();

    /// Returns when each request has its result. One that timed out fails with Gone, and its bytes are never touched
    /// again, whenever the device wakes.
    void run(std::span<IoRequest> requests);
    /// The same, and returns the first failure.
    Status runOrFail(std::span<IoRequest> requests);

    /// The threads that share large transfers to the page cache. Callers may use them too.
    Workers& workers() { return workers_; }

private:
    class Lane;
    void performInOrder(const std::vector<IoRequest*>& requests) const;
    void runWithoutLanes(const std::vector<IoRequest*>& requests);
    std::shared_ptr<Lane> laneFor(const DevicePtr& device);

    std::chrono::milliseconds timeout_;
    Stopwatch stopwatch_;
    Workers workers_;
    std::mutex mutex_;
    std::map<std::weak_ptr<Device>, std::shared_ptr<Lane>, std::owner_less<>> lanes_;
};

} // namespace fivefold
