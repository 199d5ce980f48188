#pragma once

#include "core/device/device.h"

namespace fivefold {

/// Part of a device, as it was read.
struct Sample {
    std::uint64_t offset = 0;
    ConstBytes bytes;
};

struct Signature {
    std::string type; ///< As blkid names it, such as "ext4" or "gpt".
    std::string usage;
    std::string label;
    bool isPartitionTable = false;
    std::vector<Extent> partitions;
    Extent magic; ///< Zeroing these bytes erases the signature.
};

/// What libblkid finds in a device of this size that holds the samples, and zeros elsewhere.
Result<std::vector<Signature>> findSignatures(const DeviceInfo& device, const std::vector<Sample>& samples);

/// What libblkid finds on the device, such as "an ext4 filesystem", or else "data of an unknown kind" where it is not
/// blank. Empty for a blank device: an image that is all zeros, or a drive whose two ends are.
Result<Message> describeContents(Device& device);

/// The same device, whose signatures are erased just before its first write. A refusal thus leaves it untouched.
DevicePtr wipedOnFirstWrite(DevicePtr device);

} // namespace fivefold
