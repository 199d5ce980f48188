#pragma once

#include "core/device/device.h"

namespace fivefold {

/// The same drive, whose partitions the kernel is told to forget once it is first changed. Their nodes would otherwise
/// outlast the table, and be offered as drives in the middle of a member.
DevicePtr unpartitionedOnFirstWrite(DevicePtr drive);

} // namespace fivefold
