#pragma once

#include "core/text/message.h"

#include <cstdint>
#include <vector>

// What lies on a volume, in the admin's terms.
namespace fivefold {

struct DamagedFile {
    std::string path;
    std::uint64_t sizeBytes = 0;
    std::uint64_t lostBytes = 0;

    bool operator==(const DamagedFile&) const = default;
};

/// Unreadable bytes that belong to no file that could be named.
struct UnmappedDamage {
    std::uint64_t bytes = 0;
    Message reason;
    bool isFreeSpace = false; ///< So nothing was lost there.

    bool operator==(const UnmappedDamage&) const = default;
};

/// The unreadable ranges of a volume, traced to the files of its mounted filesystems.
struct DamagedFiles {
    std::uint64_t lostBytes = 0; ///< Of the whole volume.
    std::uint64_t fileCount = 0; ///< More than `files` holds where that list was cut.
    std::vector<DamagedFile> files;
    std::vector<UnmappedDamage> unmapped;
    std::vector<Message> warnings; ///< Why there may be more.

    bool operator==(const DamagedFiles&) const = default;
};

} // namespace fivefold
