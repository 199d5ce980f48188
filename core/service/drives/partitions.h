#pragma once

#include "core/device/device.h"

namespace fivefold {

/// The same drive, whose partitions the kernel is told to forget once it is first changed. Their nodes would otherwise
/// outlast the table, and be offered as drives in the middle of a member.
DevicePtr unpartitionedOnFirstWrite(DevicePtr drive);

/// A member with checksums carries a table of one partition, so that other programs do not take it for blank. For that
/// partition, this is the path of the drive around it. For any other path it is empty. It may read that drive's label.
std::string memberAround(const std::string& path);

/// On a multipath device, kpartx maps that partition, and the map then holds the member. This removes it unless it is
/// in use, and says whether it did. Call it only for a member with checksums.
bool unmapMemberPartition(const std::string& path);

} // namespace fivefold
