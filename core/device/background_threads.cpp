#include "core/device/background_threads.h"

#include <algorithm>

namespace fivefold {

BackgroundThreads::~BackgroundThreads() {
    {
        const std::scoped_lock held(mutex_);
        isClosed_ = true;
    }
    woken_.notify_all();
    std::ranges::for_each(threads_, &std::thread::join);
}

void BackgroundThreads::wake() {
    {
        const std::scoped_lock held(mutex_);
        while (!isClosed_ && std::ssize(threads_) < threadCount_) {
            threads_.emplace_back([this] { serve(); });
        }
        wakeCount_ = std::min(wakeCount_ + 1, threadCount_);
    }
    woken_.notify_one();
}

void BackgroundThreads::wakeOrWork() {
    wake();
    while (threadCount_ == 0 && step_()) {
    }
}

void BackgroundThreads::serve() {
    std::unique_lock held(mutex_);
    while (woken_.wait(held, [&] { return isClosed_ || wakeCount_ > 0; }), !isClosed_) {
        --wakeCount_;
        for (bool hasWorked = true; hasWorked && !isClosed_; held.lock()) {
            held.unlock();
            hasWorked = step_();
        }
    }
}

} // namespace fivefold
