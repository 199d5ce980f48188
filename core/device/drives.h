#pragma once

#include "core/device/device.h"

namespace fivefold {

/// An attached disk or partition.
struct Drive {
    std::string path;       ///< Such as /dev/sdb.
    std::string stablePath; ///< Under /dev/disk/by-id where there is one, or else `path`.
    std::string model;
    std::string serial;
    std::uint64_t sizeBytes = 0;
    std::uint32_t sectorBytes = 0;
    bool isPartition = false;
    bool isReadOnly = false;
    Message usedBy;          ///< Such as "mounted on /home", also through a partition. Empty where it is free.
    std::string backingFile; ///< Of a loop device.
    std::uint64_t backingOffset = 0;
    /// Why no array can use a drive of this kind, such as "has sectors of 8192 bytes, ...". Empty where one can.
    Message unfitness;

    bool operator==(const Drive&) const = default;
};

/// Every drive with a medium, from sysfs, so it needs no udev daemon and opens no drive.
/// FIVEFOLD_DRIVES, a list of shell patterns joined by colons, narrows it to the paths that match.
/// A floppy drive is listed only where that has its very path.
std::vector<Drive> listDrives(const std::string& sysfs = "/sys");

/// Whatever FIVEFOLD_DRIVES says.
std::vector<Drive> listLoopDevices();

/// Unset where `path` is not a block device.
std::optional<Drive> describeDrive(const std::string& path);

} // namespace fivefold
