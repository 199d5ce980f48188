#include "core/array/checksums/gap_log.h"

#include <utility>

namespace fivefold {

bool GapLog::note(std::uint64_t block, const ChecksumFindings& found) {
    // Past this, the counts are too low until a scrub has finished.
    constexpr std::size_t kMostRuns = 4096;
    if (!found.lacksAny()) {
        forget({block, block + 1});
        return false;
    }
    const bool isContradicted = !found.contradicted.empty();
    const std::scoped_lock held(mutex_);
    if (gaps_.size() < kMostRuns) {
        gaps_.assign({block, block + 1}, isContradicted ? kContradictedChecksum : kUnknownChecksum);
    }
    isEmpty_ = false;
    return !std::exchange(hasMet_[isContradicted ? 1 : 0], true);
}

void GapLog::forget(Range blocks) {
    if (!isEmpty_) {
        const std::scoped_lock held(mutex_);
        gaps_.erase(blocks);
        isEmpty_ = gaps_.empty();
    }
}

ChecksumGaps GapLog::countsOr(ChecksumGaps recorded) const {
    ChecksumGaps counts;
    const std::scoped_lock held(mutex_);
    for (const auto& [blocks, kind] : gaps_.runs()) {
        (kind == kUnknownChecksum ? counts.unknown : counts.contradicted) += blocks.size();
    }
    return {std::max(counts.unknown, recorded.unknown), std::max(counts.contradicted, recorded.contradicted)};
}

} // namespace fivefold
