#pragma once

#include "core/device/descriptor.h"

#include <cstdint>
#include <functional>
#include <thread>
#include <vector>

namespace fivefold {

/// Holds a logind delay lock, so that the volume can be made quiet before the machine sleeps. The kernel freezes this
/// process along with the volume's users, and a user that is waiting for us then cannot be frozen. So they are stopped
/// first, between two system calls, and go on when the machine wakes. Without logind it does nothing.
class SleepLock {
public:
    struct Hooks {
        std::function<std::vector<int>()> users; ///< The processes that use the volume now.
        std::function<std::uint64_t()> requestCount;
        std::function<void()> sync;
    };

    explicit SleepLock(Hooks hooks);
    ~SleepLock();

private:
    void watchLogind();

    Hooks hooks_;
    Descriptor stop_;
    std::thread thread_;
};

} // namespace fivefold
