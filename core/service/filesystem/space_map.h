#pragma once

#include "core/device/error.h"
#include "core/service/filesystem/byte_set.h"

// What a mounted filesystem says of places on its device. `root` is a descriptor of a folder in it.
namespace fivefold {

struct SpaceUse {
    ByteSet free;
    ByteSet metadata;
};

/// For ext4 and XFS. It is empty for a filesystem that does not tell.
SpaceUse askUseOfSpace(int root, const std::string& deviceNumber, const ByteSet& bytes);

struct BtrfsPlaces {
    ByteSet data; ///< In the addresses that btrfs gives for its files' extents.
    std::uint64_t metadataBytes = 0;
    std::uint64_t freeBytes = 0; ///< Outside all its chunks.
};

/// Needs root, and a btrfs on one device.
Result<BtrfsPlaces> placesInBtrfs(int root, ByteSet bytes);

} // namespace fivefold
