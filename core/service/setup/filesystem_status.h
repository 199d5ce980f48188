#pragma once

#include "core/array/types/uuid.h"
#include "core/service/filesystem/mounted.h"

namespace fivefold {

/// How an array's volume is used on its machine.
struct FilesystemStatus {
    std::vector<MountedFilesystem> mounted;
    std::string setUpAt; ///< Where `setup` has it mounted at boot. Empty where it is not set up.
    bool isEncrypted = false;
    bool canEnlarge = false; ///< The volume has room that its one filesystem does not use.

    bool operator==(const FilesystemStatus&) const = default;
};

/// It does I/O, and needs no rights.
FilesystemStatus inspectFilesystems(const Uuid& array, const std::string& volumeFile, std::uint64_t volumeBytes);

} // namespace fivefold
