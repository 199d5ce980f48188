#include "core/service/filesystem/mounted.h"

#include <sys/statvfs.h>

#include <algorithm>

namespace fivefold {

std::vector<Mount> mountsOnVolume(const std::string& file) {
    if (file.empty()) {
        return {};
    }
    const BlockStack stack = stackOnFile(file);
    std::vector<Mount> mounts = listMounts();
    std::erase_if(mounts, [&](const Mount& mount) { return !isOnStack(stack, mount); });
    return mounts;
}

std::vector<MountedFilesystem> filesystemsOnVolume(const std::string& file) {
    std::vector<MountedFilesystem> filesystems;
    for (const Mount& mount : mountsOnVolume(file)) {
        if (std::ranges::count(filesystems, mount.source, &MountedFilesystem::device) > 0) {
            continue;
        }
        struct statvfs space{};
        ::statvfs(mount.point.c_str(), &space);
        filesystems.push_back({mount.point, mount.type, mount.source, space.f_blocks * space.f_frsize,
                               (space.f_blocks - space.f_bfree) * space.f_frsize, space.f_bavail * space.f_frsize,
                               (space.f_flag & ST_RDONLY) != 0});
    }
    return filesystems;
}

} // namespace fivefold
