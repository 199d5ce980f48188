#pragma once

#include "core/device/error.h"

#include <vector>

namespace fivefold {

/// The path as systemd wants it: absolute, with no link in it. Fails for a place where no filesystem belongs.
Result<std::string> plainMountPoint(const std::string& typed);

/// Fails where a mount there would hide anything, or fstab has plans for it. `volumeFile` may be mounted there already.
Status checkMountPointIsFree(const std::string& point, const std::string& volumeFile);

/// The deepest comes first.
std::vector<std::string> foldersMissingFor(const std::string& point);

} // namespace fivefold
