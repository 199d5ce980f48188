#pragma once

#include "core/array/format/frame.h"
#include "core/array/types/range_map.h"
#include "core/array/types/role_set.h"

namespace fivefold {

/// What is known to be gone from one block.
struct BlockLoss {
    /// Data members whose contents are gone, although the parity agrees with what they hold now.
    RoleSet data;
    /// Members that a rebuild could not fill here. The decoder goes without them.
    RoleSet unrebuilt;

    [[nodiscard]] bool empty() const { return data.empty() && unrebuilt.empty(); }
    bool operator==(const BlockLoss&) const = default;
};

using LostList = RangeMap<BlockLoss>;

/// What the label knows of the list.
struct LostListRef {
    std::uint64_t checksum = 0;
    std::uint32_t bytes = 0; ///< Zero for an empty list.
    std::uint8_t slot = 0;
    Range blocks; ///< Covers every run: what has to count as lost if the list itself is.
};

AlignedBuffer encodeLostList(const LostList& list, const Geometry& geometry);
std::optional<LostList> decodeLostList(ConstBytes bytes, const Geometry& geometry);

} // namespace fivefold
