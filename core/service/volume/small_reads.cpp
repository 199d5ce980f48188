#include "core/service/volume/small_reads.h"

#include <chrono>

namespace fivefold {
namespace {

constexpr int kSmallReadThreads = 96;
/// A read from memory takes less time than the hand-over to another thread.
constexpr std::chrono::microseconds kQuickRead(500);
constexpr int kQuickReadsToStayOnThread = 16;

} // namespace

SmallReads::SmallReads()
    : quickInARow_(kQuickReadsToStayOnThread), threads_(kSmallReadThreads, [this] { return runNext(); }) {}

SmallReads::~SmallReads() {
    while (runNext()) {
    }
}

void SmallReads::run(std::function<void()> read) {
    if (quickInARow_ >= kQuickReadsToStayOnThread) {
        runTimed(read);
        return;
    }
    {
        const std::scoped_lock held(mutex_);
        waiting_.push_back(std::move(read));
    }
    threads_.wake();
}

bool SmallReads::runNext() {
    std::unique_lock held(mutex_);
    if (waiting_.empty()) {
        return false;
    }
    const std::function<void()> read = std::move(waiting_.front());
    waiting_.pop_front();
    held.unlock();
    runTimed(read);
    return true;
}

void SmallReads::runTimed(const std::function<void()>& read) {
    const auto start = std::chrono::steady_clock::now();
    read();
    const bool isQuick = std::chrono::steady_clock::now() - start < kQuickRead;
    quickInARow_ = isQuick ? std::min(quickInARow_ + 1, kQuickReadsToStayOnThread) : 0;
}

} // namespace fivefold
