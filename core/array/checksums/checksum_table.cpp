#include "core/array/checksums/checksum_table.h"

#include <algorithm>

namespace fivefold {

void ChecksumTable::put(Range blocks, std::span<const Checksum> rows) {
    FIVEFOLD_ASSERT(rows.size() == blocks.size() * dataCount_);
    Run* run = nullptr;
    for (std::uint64_t block = blocks.begin; block < blocks.end; ++block, rows = rows.subspan(dataCount_)) {
        if (run == nullptr || block % kRunLength == 0) {
            const std::uint64_t leafStart = block - block % kChecksumsPerLeaf;
            leafCount_ += holdsAnyOf({leafStart, leafStart + kChecksumsPerLeaf}) ? 0 : 1;
            run = &runs_[block / kRunLength];
            run->rows.resize(kRunLength * dataCount_);
        }
        run->isHeld.set(block % kRunLength);
        std::ranges::copy(rows.first(dataCount_), &run->rows[block % kRunLength * dataCount_]);
    }
}

void ChecksumTable::absorb(ChecksumTable& newer) {
    newer.forEach({0, UINT64_MAX},
                  [this](std::uint64_t block, std::span<const Checksum> row) { put({block, block + 1}, row); });
    newer.clear();
}

void ChecksumTable::clear() {
    runs_.clear();
    leafCount_ = 0;
}

bool ChecksumTable::holdsAllOf(Range blocks) const {
    std::uint64_t count = 0;
    forEach(blocks, [&](std::uint64_t, std::span<const Checksum>) { ++count; });
    return count == blocks.size();
}

bool ChecksumTable::holdsAnyOf(Range blocks) const {
    const auto first = runs_.lower_bound(blocks.begin / kRunLength);
    return first != runs_.end() && first->first * kRunLength < blocks.end;
}

} // namespace fivefold
