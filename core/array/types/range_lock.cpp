#include "core/array/types/range_lock.h"

#include <algorithm>

namespace fivefold {

RangeLock::Guard::Guard(RangeLock& lock, Claim claim) : lock_(lock) {
    std::unique_lock held(lock_.mutex_);
    // A second claim would wait for any writer that came between the two.
    FIVEFOLD_ASSERT(std::ranges::count(lock_.claims_, claim.thread, &Claim::thread) == 0);
    claim_ = lock_.claims_.insert(lock_.claims_.end(), claim);
    lock_.released_.wait(held, [&] {
        return std::none_of(lock_.claims_.begin(), claim_, [&](const Claim& earlier) {
            return (earlier.isExclusive || claim.isExclusive) && !earlier.range.within(claim.range).empty();
        });
    });
}

RangeLock::Guard::~Guard() {
    const std::scoped_lock held(lock_.mutex_);
    lock_.claims_.erase(claim_);
    lock_.released_.notify_all();
}

bool RangeLock::isHeldAs(Range range, bool mustBeAlone) const {
    const std::scoped_lock held(mutex_);
    return std::ranges::any_of(claims_, [&](const Claim& claim) {
        return claim.thread == std::this_thread::get_id() && claim.range.covers(range) &&
               (claim.isExclusive || !mustBeAlone);
    });
}

} // namespace fivefold
