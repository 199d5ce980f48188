#pragma once

#include "core/array/types/environment.h"

#include <atomic>

namespace fivefold::test {

/// Moves only when someone sleeps or the test advances it.
class SimulatedClock final : public Clock {
public:
    [[nodiscard]] Duration elapsed() const override { return Duration(nanoseconds_); }
    [[nodiscard]] std::int64_t unixSeconds() const override { return 1'800'000'000 + nanoseconds_ / 1'000'000'000; }
    void sleep(Duration duration) override { nanoseconds_ += duration.count(); }

private:
    std::atomic<std::int64_t> nanoseconds_ = 0;
};

} // namespace fivefold::test
