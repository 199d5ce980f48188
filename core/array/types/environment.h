#pragma once

#include "core/array/types/observer.h"
#include "core/device/workers.h"

#include <chrono>
#include <functional>
#include <memory>

namespace fivefold {

/// Thread-safe.
class Clock {
public:
    using Duration = std::chrono::nanoseconds;

    virtual ~Clock() = default;
    /// Since some fixed moment; never goes back.
    [[nodiscard]] virtual Duration elapsed() const = 0;
    [[nodiscard]] virtual std::int64_t unixSeconds() const = 0;
    virtual void sleep(Duration duration) = 0;
};

std::shared_ptr<Clock> systemClock();
std::uint64_t systemRandom();

inline constexpr std::chrono::seconds kDefaultIoTimeout(30);

/// The safeguards that the fault simulator turns off, to show that it notices. Nothing else may.
struct Safeguards {
    bool journal = true;
    bool checkBeforePartialWrite = true;
    bool checkPlacement = true;
    bool awaitLateWrites = true;
    bool boundLateMembers = true;
    bool checksums = true;
};

/// What an array takes from the world around it.
struct Environment {
    std::shared_ptr<Clock> clock = systemClock();
    std::function<std::uint64_t()> random = systemRandom;
    ArrayObserver* observer = nullptr; ///< Must outlive the array.
    /// A member that takes longer over one transfer counts as lost. Zero runs every transfer on the calling thread.
    std::chrono::milliseconds ioTimeout = kDefaultIoTimeout;
    /// How many threads one call or job may keep busy. With 1, the order of all work is fixed.
    int threadCount = usefulThreadCount();
    /// How many threads write gathered stripes out, and how many read ahead. With 0, that work is done only by the
    /// calls that need it, and by Array::poll().
    int backgroundThreadCount = 2;
    /// How much of all members together a job covers in a usual step; at least a slice.
    std::uint64_t jobStepBytes = 32 << 20;
    Safeguards safeguards;
};

} // namespace fivefold
