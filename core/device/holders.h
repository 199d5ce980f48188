#pragma once

#include <string>

// Who keeps an image or a block device from being claimed. None of these reads the device.
namespace fivefold {

/// Lets other processes see that Fivefold holds this file, or is about to, for as long as the descriptor is open.
void markAsHeldByFivefold(int descriptor);

/// Quick. The marker may be this process's own.
bool hasFivefoldMarker(const std::string& path);

/// For a path that could not be claimed. It also knows the first release, which sets no marker.
bool isHeldByFivefold(const std::string& path);

/// Completes "PATH is …", as in "held by /dev/md127".
Message describeHolder(const std::string& path);

/// Equal for two paths that lead to the same place on one medium: an image and the loop devices on it, or the paths
/// to one SCSI or NVMe drive. Cheap enclosures give all their drives one name, so compare the labels too.
std::string storageAt(const std::string& path);

} // namespace fivefold
