#pragma once

#include "core/array/types/geometry.h"

#include <condition_variable>
#include <list>
#include <mutex>
#include <thread>

namespace fivefold {

/// A readers-writer lock on ranges. It serves in order of arrival, so nobody starves. Not recursive.
class RangeLock {
    struct Claim {
        Range range;
        bool isExclusive = false;
        std::thread::id thread = std::this_thread::get_id();
    };

public:
    static constexpr Range kEverything{0, UINT64_MAX};

    class [[nodiscard]] Guard {
    public:
        Guard(RangeLock& lock, Claim claim);
        Guard(const Guard&) = delete;
        Guard& operator=(const Guard&) = delete;
        ~Guard();

    private:
        RangeLock& lock_;
        std::list<Claim>::iterator claim_;
    };

    Guard shared(Range range = kEverything) { return {*this, {range, false}}; }
    Guard exclusive(Range range = kEverything) { return {*this, {range, true}}; }

    /// Whether the calling thread holds all of the range, in either way or alone. For assertions.
    [[nodiscard]] bool isHeld(Range range = kEverything) const { return isHeldAs(range, false); }
    [[nodiscard]] bool isHeldAlone(Range range = kEverything) const { return isHeldAs(range, true); }

private:
    [[nodiscard]] bool isHeldAs(Range range, bool mustBeAlone) const;

    mutable std::mutex mutex_;
    std::condition_variable released_;
    std::list<Claim> claims_;
};

} // namespace fivefold
