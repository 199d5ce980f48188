#pragma once

#include "core/device/background_threads.h"

#include <atomic>
#include <deque>

namespace fivefold {

/// Runs small reads on threads of their own while they have to wait for drives. With checksums each keeps only one
/// drive busy, so more must be in flight than the threads that take requests, with their large buffers, could hold.
/// Thread-safe.
class SmallReads {
public:
    static constexpr std::size_t kMostBytes = 32 << 10;

    SmallReads();
    /// Runs those that still wait.
    ~SmallReads();

    void run(std::function<void()> read);

private:
    bool runNext();
    void runTimed(const std::function<void()>& read);

    std::mutex mutex_;
    std::deque<std::function<void()>> waiting_;
    std::atomic<int> quickInARow_;
    BackgroundThreads threads_; ///< Last, so that they stop first.
};

} // namespace fivefold
