#include "core/service/locate/blink.h"

#include <condition_variable>

namespace fivefold {

struct Blink::Shared {
    std::chrono::steady_clock::time_point start;
    std::chrono::steady_clock::time_point end;
    std::mutex mutex;
    std::condition_variable changed;
    bool isStopped = false;
    bool isOver = false;
};

Blink::Blink(LocateMethod method, std::chrono::seconds duration, Steps steps)
    : method_(method), shared_(std::make_shared<Shared>()) {
    shared_->start = std::chrono::steady_clock::now();
    shared_->end = shared_->start + duration;
    thread_ = std::thread([shared = shared_, steps = std::move(steps)] { run(*shared, steps); });
}

Blink::~Blink() {
    // A light must be put out, which can take ledctl long. A read that hangs is not worth waiting for.
    const std::chrono::seconds patience(method_ == LocateMethod::Reads ? 2 : 25);
    std::unique_lock lock(shared_->mutex);
    shared_->isStopped = true;
    shared_->changed.notify_all();
    const bool isOver = shared_->changed.wait_for(lock, patience, [this] { return shared_->isOver; });
    lock.unlock();
    isOver ? thread_.join() : thread_.detach();
}

void Blink::run(Shared& shared, const Steps& steps) {
    using namespace std::chrono_literals;
    using std::chrono::steady_clock;
    for (auto now = steady_clock::now(); now < shared.end; now = steady_clock::now()) {
        const auto second = (now - shared.start) / 1s;
        const bool isPulsing = steps.pulse && second % 2 == 0;
        if (isPulsing && !steps.pulse()) {
            break;
        }
        // The short pause leaves the drive some time for the array, and is too short to see.
        const auto next = isPulsing ? steady_clock::now() + 10ms : shared.start + (second + 1) * 1s;
        std::unique_lock lock(shared.mutex);
        if (shared.changed.wait_until(lock, next, [&] { return shared.isStopped; })) {
            break;
        }
    }
    if (steps.finish) {
        steps.finish();
    }
    const std::lock_guard lock(shared.mutex);
    shared.isOver = true;
    shared.changed.notify_all();
}

std::optional<Locating> Blink::progress() const {
    const std::lock_guard lock(shared_->mutex);
    const auto left = std::chrono::ceil<std::chrono::seconds>(shared_->end - std::chrono::steady_clock::now());
    if (shared_->isOver || (left.count() <= 0 && method_ == LocateMethod::Reads)) {
        return std::nullopt;
    }
    return Locating{method_, std::max(static_cast<int>(left.count()), 0)};
}

} // namespace fivefold
