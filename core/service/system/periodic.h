#pragma once

#include <chrono>
#include <condition_variable>
#include <functional>
#include <thread>

namespace fivefold {

/// Runs a task on a thread of its own, at once and then after each pause. Destroying it waits for the task.
class Periodic {
public:
    Periodic(std::chrono::milliseconds pause, std::function<void()> task);
    ~Periodic();

    /// Ends the pause early. Thread-safe.
    void wake();

private:
    std::mutex mutex_;
    std::condition_variable changed_;
    bool isWoken_ = false;
    bool isClosing_ = false;
    std::thread thread_;
};

} // namespace fivefold
