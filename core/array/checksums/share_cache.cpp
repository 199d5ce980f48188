#include "core/array/checksums/share_cache.h"

#include <algorithm>

namespace fivefold {

ShareCache::Share ShareCache::find(Checksum checksum) {
    const std::scoped_lock held(mutex_);
    const auto found = places_.find(checksum);
    if (found == places_.end()) {
        return nullptr;
    }
    entries_.splice(entries_.begin(), entries_, found->second);
    return found->second->second;
}

ShareCache::Share ShareCache::add(Checksum checksum, ConstBytes bytes) {
    FIVEFOLD_ASSERT(bytes.size() == kBlockSize);
    auto share = std::make_shared_for_overwrite<std::array<std::uint8_t, kBlockSize>>();
    std::ranges::copy(bytes, share->begin());
    const std::scoped_lock held(mutex_);
    if (!places_.contains(checksum)) {
        places_[checksum] = entries_.emplace(entries_.begin(), checksum, share);
    }
    if (entries_.size() > capacity_) {
        places_.erase(entries_.back().first);
        entries_.pop_back();
    }
    return share;
}

} // namespace fivefold
