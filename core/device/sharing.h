#pragma once

#include "core/device/device.h"

#include <filesystem>

namespace fivefold {

/// Whether another machine could reach the device with no lock to stop it, as over NBD, iSCSI, Fibre Channel or Ceph.
/// A disk that a hypervisor gives to two guests does not show it.
bool isSharedStorage(const DeviceInfo& device);

/// The same for the block device that has this folder in sysfs.
bool isSharedBlockDevice(const std::filesystem::path& folder);

} // namespace fivefold
