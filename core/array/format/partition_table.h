#pragma once

#include "core/array/format/frame.h"
#include "core/array/types/layout.h"

namespace fivefold {

/// The partition starts with the last block of the table at the front. The member's offsets do not depend on it.
inline constexpr std::uint64_t kPartitionOffset = kTableBytes - kBlockSize;

/// The GPT that tells other programs that a drive is in use: kTableBytes at each end of a member with checksums.
/// It depends only on these arguments, so a copy is checked by making it again.
AlignedBuffer encodePartitionTable(End end, const DeviceInfo& device, const Uuid& memberId);
std::uint64_t partitionTableOffset(End end, const DeviceInfo& device);

/// How much of a member's start WriteGuard watches: whatever formats the drive, or its partition, changes that.
constexpr std::size_t watchedStartBytes(const Geometry& geometry) {
    return geometry.hasChecksums ? kTableBytes : kBlockSize;
}

} // namespace fivefold
