#include "core/service/system/paths.h"

#include "core/device/nbd_device.h"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>

#include <algorithm>

namespace fivefold {

std::string absolutePath(const std::string& path) {
    if (path.empty() || isNbdUri(path)) {
        return path;
    }
    std::error_code ignored;
    const std::filesystem::path whole = std::filesystem::absolute(path, ignored);
    // What lies above a link is the filesystem's to say.
    const bool climbs = std::count(whole.begin(), whole.end(), "..") > 0;
    const std::filesystem::path plain =
        climbs ? weakly_canonical(whole.parent_path(), ignored) / whole.filename() : whole;
    std::string text = plain.lexically_normal();
    if (text.size() > 1 && text.ends_with('/')) {
        text.pop_back();
    }
    return text;
}

std::vector<std::string> entriesOf(const std::string& folder) {
    std::vector<std::string> paths;
    std::error_code error;
    for (std::filesystem::directory_iterator entry(folder, error); !error && entry != end(entry);
         entry.increment(error)) {
        paths.push_back(entry->path());
    }
    std::ranges::sort(paths);
    return paths;
}

std::string identityAt(const std::string& path) {
    // No answer is asked of the filesystem's server, since a path may be that of a loop device on a dead mount.
    struct statx status{};
    if (isNbdUri(path) || ::statx(AT_FDCWD, path.c_str(), AT_STATX_DONT_SYNC, STATX_TYPE | STATX_INO, &status) != 0) {
        return isNbdUri(path) ? path : "";
    }
    return S_ISBLK(status.stx_mode)
               ? fmt::format("block:{}:{}", status.stx_rdev_major, status.stx_rdev_minor)
               : fmt::format("file:{}:{}", makedev(status.stx_dev_major, status.stx_dev_minor), status.stx_ino);
}

bool pathExists(const std::string& path) {
    struct stat status{};
    return ::lstat(path.c_str(), &status) == 0;
}

bool isSameFile(const std::string& first, const std::string& second) {
    const std::string identity = identityAt(first);
    return first == second || (!identity.empty() && identity == identityAt(second));
}

} // namespace fivefold
