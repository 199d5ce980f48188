#pragma once

#include "core/device/error.h"
#include "core/service/system/child_process.h"

// Opening, closing or unmounting a loop device can wait on the volume under it, so child processes do all of that.
namespace fivefold {

/// Returns the path of the new block device, whose partitions appear too. Needs root.
Result<std::string> attachLoop(const std::string& file, bool readOnly, std::uint64_t readAheadBytes);

/// Empty where the device is not attached.
std::string backingFileOfLoop(const std::string& device);

/// Unlike a loop device that was attached read-only, a protected one can become writable while it is in use.
void writeProtectLoop(const std::string& device, bool isProtected);

/// Takes in the new size of its file.
void resizeLoop(const std::string& device);

/// From the top, unmounts the filesystems and removes the device-mapper devices that stand on it alone and are idle.
void unstackLoop(const std::string& device, const GivesUp& givesUp);

/// Fails with Busy while it is mounted or held. If it is merely open, the kernel releases it at the last close.
Status detachLoop(const std::string& device, const GivesUp& givesUp);

/// Writes out what the kernel has cached for the filesystems and devices on a volume file.
void flushStackOn(const std::string& file, const GivesUp& givesUp);

/// For when its file is dead, or about to go. It takes down even what is busy, so that the mount points and the names
/// are free for the next start.
void abandonLoop(const std::string& device, const GivesUp& givesUp);

} // namespace fivefold
