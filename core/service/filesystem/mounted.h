#pragma once

#include "core/service/volume/block_stack.h"

#include <cstdint>

namespace fivefold {

/// In the order in which they were mounted. It never waits on the volume. Empty for an empty path.
std::vector<Mount> mountsOnVolume(const std::string& file);

struct MountedFilesystem {
    std::string path;
    std::string type;
    std::string device;
    std::uint64_t totalBytes = 0; ///< These three are zero where this user may not ask.
    std::uint64_t usedBytes = 0;
    std::uint64_t availableBytes = 0;
    bool isReadOnly = false;

    bool operator==(const MountedFilesystem&) const = default;
};

/// The first mount of each, with how full it is.
std::vector<MountedFilesystem> filesystemsOnVolume(const std::string& file);

} // namespace fivefold
