#pragma once

#include "core/device/io_request.h"

#include <condition_variable>
#include <mutex>
#include <thread>

namespace fivefold {

using Deadline = std::chrono::steady_clock::time_point;

/// The least time by which a device must trail the others to count as late. It is a few seeks of a hard disk.
inline constexpr std::chrono::milliseconds kLeastLateness(30);

/// Counts the queues that still owe one caller an answer. Thread-safe.
class Completion {
public:
    explicit Completion(std::size_t queueCount) : owedCount_(queueCount) {}

    void noteAnswer();
    /// Whether no more than `mostOwed` are left by the deadline.
    bool await(std::size_t mostOwed, Deadline deadline);

private:
    std::mutex mutex_;
    std::condition_variable answered_;
    std::size_t owedCount_;
    std::size_t mostOwed_ = 0;
};

/// One device's requests, and the thread that carries them out in order. Thread-safe.
/// A request that its caller has given up never touches the caller's bytes again, whenever the device wakes.
class IoQueue {
public:
    explicit IoQueue(std::chrono::milliseconds timeout);
    IoQueue(const IoQueue&) = delete;
    IoQueue& operator=(const IoQueue&) = delete;
    ~IoQueue();

    /// Tells `completion` once all of these are answered or given up. Returns as failIfHung() does.
    Deadline submit(const std::vector<IoRequest*>& requests, Completion& completion);
    /// Fails that caller's requests if the device has hung, and says when to look again. The time-out is on the
    /// transfer that the device is working on, so a long queue alone never trips it.
    Deadline failIfHung(Completion& completion);
    /// Gives up that caller's unanswered reads, and marks them late.
    void abandon(Completion& completion);

    /// Whether the device is still working on a read that was abandoned.
    [[nodiscard]] bool owesLateRead() const;
    /// Whether it has been late, and has not answered a read quickly since.
    [[nodiscard]] bool wasLate() const;
    /// Whether the device has been working on one read, whoever's it is, for so long.
    [[nodiscard]] bool hasBeenReadingFor(std::chrono::nanoseconds time) const;
    /// What became of abandoned reads, without their device and bytes. One that has hung fails with Gone.
    std::vector<IoRequest> takeLateAnswers();

private:
    struct State;
    std::shared_ptr<State> state_; ///< Shared with the thread, which outlives the queue if the device never answers.
    std::thread thread_;
};

} // namespace fivefold
