#include "core/service/system/periodic.h"

namespace fivefold {

Periodic::Periodic(std::chrono::milliseconds pause, std::function<void()> task)
    : thread_([this, pause, task = std::move(task)] {
          for (bool isClosing = false; !isClosing;) {
              task();
              std::unique_lock lock(mutex_);
              changed_.wait_for(lock, pause, [this] { return isWoken_ || isClosing_; });
              isWoken_ = false;
              isClosing = isClosing_;
          }
      }) {}

Periodic::~Periodic() {
    {
        const std::lock_guard lock(mutex_);
        isClosing_ = true;
    }
    changed_.notify_one();
    thread_.join();
}

void Periodic::wake() {
    const std::lock_guard lock(mutex_);
    isWoken_ = true;
    changed_.notify_one();
}

} // namespace fivefold
