#include "core/array/types/environment.h"

#include <random>
#include <thread>

namespace fivefold {
namespace {

class SystemClock final : public Clock {
public:
    [[nodiscard]] Duration elapsed() const override { return std::chrono::steady_clock::now().time_since_epoch(); }
    [[nodiscard]] std::int64_t unixSeconds() const override {
        return std::chrono::system_clock::to_time_t(std::chrono::system_clock::now());
    }
    void sleep(Duration duration) override { std::this_thread::sleep_for(duration); }
};

} // namespace

std::shared_ptr<Clock> systemClock() {
    return std::make_shared<SystemClock>();
}

std::uint64_t systemRandom() {
    std::random_device source("/dev/urandom");
    return std::uniform_int_distribution<std::uint64_t>()(source);
}

} // namespace fivefold
