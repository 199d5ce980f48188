#pragma once

#include "core/array/slices/slice.h"

namespace fivefold {

/// What checking a run of blocks found. Slices are checked side by side and their findings appended in order, so that
/// the observer gets long runs whichever thread came first.
struct Findings {
    Findings() = default;
    /// Take them after any repair.
    Findings(const Slice& slice, const Geometry& geometry, Activity activity);

    void append(Findings later);
    /// Counts the blocks, and tells the observer of the damage among them.
    void reportTo(Monitor& monitor) const { monitor.countBlocks(checked, damage); }

    std::uint64_t checked = 0;
    std::uint64_t unchecked = 0; ///< Among `checked`: with no check left, and no checksum.
    ChecksumGaps gaps;
    std::uint64_t damaged = 0; ///< Correctable.
    std::uint64_t repaired = 0;
    std::uint64_t uncorrectable = 0;
    std::map<Role, std::uint64_t> repairsThatDidNotHold;
    std::vector<Damage> damage;
};

} // namespace fivefold
