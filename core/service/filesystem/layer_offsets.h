#pragma once

#include "core/device/error.h"
#include "core/service/filesystem/byte_set.h"
#include "core/service/volume/block_stack.h"

namespace fivefold {

/// Where the given bytes of a volume file lie in each device that stands on it, by the device's kernel name. It follows
/// loop devices, partitions, LUKS and linear LVM volumes. For any other device, the error says why not.
std::map<std::string, Result<ByteSet>> followUpStack(const std::string& file, const BlockStack& stack,
                                                     const ByteSet& bytes);

/// The same for one device of device-mapper. `table` is what `dmsetup table` prints, and `below` has the bytes of the
/// devices under it, by their numbers.
Result<ByteSet> followMapperTable(const std::string& table, const std::map<std::string, ByteSet>& below);

} // namespace fivefold
