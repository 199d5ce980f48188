#pragma once

#include <condition_variable>
#include <functional>
#include <mutex>
#include <thread>
#include <vector>

namespace fivefold {

/// Threads that sleep until they are woken, then call `step` until it finds nothing to do. Thread-safe.
class BackgroundThreads {
public:
    BackgroundThreads(int threadCount, std::function<bool()> step)
        : threadCount_(threadCount), step_(std::move(step)) {}
    BackgroundThreads(const BackgroundThreads&) = delete;
    BackgroundThreads& operator=(const BackgroundThreads&) = delete;
    /// Waits for the steps under way.
    ~BackgroundThreads();

    /// Never waits for a step, so any lock may be held. Does nothing where there are no threads.
    void wake();
    /// Wakes a thread, or does the work on this one where there are none.
    void wakeOrWork();

private:
    void serve();

    int threadCount_;
    std::function<bool()> step_;
    std::mutex mutex_;
    std::condition_variable woken_;
    int wakeCount_ = 0;
    bool isClosed_ = false;
    std::vector<std::thread> threads_; ///< Started by the first wake, so that they inherit its thread's I/O flags.
};

} // namespace fivefold
