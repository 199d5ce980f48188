#pragma once

#include "core/array/slices/checksum_decoder.h"
#include "core/array/types/range_map.h"
#include "core/array/types/status.h"

#include <atomic>
#include <mutex>

namespace fivefold {

/// The written blocks that this assembly has found to lack a checksum. Thread-safe.
class GapLog {
public:
    /// What was just found of a whole block. True for the first gap of its kind.
    bool note(std::uint64_t block, const ChecksumFindings& found);
    /// These have been given checksums, or were trimmed.
    void forget(Range blocks);
    /// The larger of its own counts and those on record.
    [[nodiscard]] ChecksumGaps countsOr(ChecksumGaps recorded) const;

private:
    mutable std::mutex mutex_;
    RangeMap<Checksum> gaps_;
    std::atomic<bool> isEmpty_ = true;
    std::array<bool, 2> hasMet_{}; ///< Unknown ones, and contradicted ones.
};

} // namespace fivefold
