#pragma once

#include "core/service/drives/access.h"

// What else would change if a path were written, through partitions, loop devices and the device mapper.
namespace fivefold {

/// False also where the label is left over from the drive's last use, or belongs to a partition inside it.
bool isSureMember(const Result<MemberIdentity>& label);

/// The part of a device or a file that something occupies.
struct StorageLayer {
    std::string path;
    std::string identity;
    Range bytes;
    bool isExact = true; ///< Beneath the device mapper or md, it may be any part.
};

/// From the path itself downwards. Empty where there is nothing.
std::vector<StorageLayer> layersAt(const std::string& path);
bool haveBytesInCommon(const std::vector<StorageLayer>& first, const std::vector<StorageLayer>& second);
/// Whether they have bytes in common, as a partition has with its disk, or a loop device with its file.
bool sharesBytes(const std::string& first, const std::string& second);

/// Whether `path` is `base` or a device built on it. With `throughFilesystems`, also whether it is a file, new or not,
/// in a filesystem on such a device.
bool restsOn(const std::string& path, const std::string& base, bool throughFilesystems);

/// The members and spares of any array that lie under, over or across `path`, which is itself left out. Reads labels.
std::vector<ProbedDevice> membersOverlapping(const std::string& path);

/// Refuses a file that a loop device uses.
Status checkNotAttached(const std::string& path);

/// Refuses whatever lies, or would lie, in an array's state folder, whichever user's it is.
Status checkOutsideState(const std::string& path);

} // namespace fivefold
