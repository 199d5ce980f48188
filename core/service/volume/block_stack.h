#pragma once

#include "core/device/mounts.h"

#include <optional>

// What is stacked on a volume file. It is read from sysfs and the mount table alone, so it never waits on the volume.
namespace fivefold {

/// A loop device, a partition, or a device of device-mapper, md or the like.
struct Layer {
    std::string name;        ///< The kernel's, such as "loop0p1" or "dm-3".
    std::string number;      ///< "7:0"
    std::string mapperName;  ///< Empty unless device-mapper made it.
    std::string backingFile; ///< Empty unless it is a whole loop device.
    bool isPartition = false;
    std::vector<std::string> below; ///< The names of the devices that it stands on.

    [[nodiscard]] std::string node() const { return "/dev/" + name; }
    /// As the admin knows it.
    [[nodiscard]] std::string path() const { return mapperName.empty() ? node() : "/dev/mapper/" + mapperName; }
    /// btrfs reports a number of its own, so the source counts too.
    [[nodiscard]] bool carries(const Mount& mount) const {
        return mount.deviceNumber == number || mount.source == node() || mount.source == path();
    }
};

/// Lower layers come first.
using BlockStack = std::vector<Layer>;

/// Every device whose data lies, even in part, on the volume file.
BlockStack stackOnFile(const std::string& file);

/// A loop device, and the partitions and device-mapper devices that stand on nothing else.
BlockStack stackOnLoop(const std::string& device);

bool isOnStack(const BlockStack& stack, const Mount& mount);

/// The last of the volume files that were mounted there.
std::optional<Mount> volumeMountAt(const std::string& file);

/// Whether the path is the volume file, a device on it, or a place in a filesystem on it. It need not exist.
/// Unset where that could not be found out.
std::optional<bool> liesOnVolume(const std::string& path, const std::string& file);

} // namespace fivefold
