#pragma once

#include "core/device/mounts.h"
#include "core/service/api/filesystem_view.h"
#include "core/service/filesystem/byte_set.h"

#include <map>

namespace fivefold {

struct FileSearch {
    std::vector<DamagedFile> files; ///< A folder's path ends in a slash.
    ByteSet claimed;                ///< The bytes that those hold.
    std::uint64_t unreadCount = 0;  ///< Of files and folders that could not be looked into.
    std::string firstUnread;
    /// The mount in which each of those was found, by minor device number and inode. A bind mount shows it again.
    std::map<std::pair<std::uint32_t, std::uint64_t>, int> foundIn;
};

/// Walks one mount, and asks each file whether it lies on any of `lost`. It follows no link and enters no other mount.
void searchFiles(const Mount& mount, const ByteSet& lost, FileSearch& search);

} // namespace fivefold
