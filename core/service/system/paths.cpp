#include "core/service/system/paths.h"

#include "core/device/nbd_device.h"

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
    struct stat status{};
    if (isNbdUri(path) || ::stat(path.c_str(), &status) != 0) {
        return isNbdUri(path) ? path : "";
    }
    return S_ISBLK(status.st_mode) ? fmt::format("block:{}:{}", major(status.st_rdev), minor(status.st_rdev))
                                   : fmt::format("file:{}:{}", status.st_dev, status.st_ino);
}

bool pathExists(const std::string& path) {
    struct stat status{};
    return ::lstat(path.c_str(), &status) == 0;
}

bool isSameFile(const std::string& first, const std::string& second) {
    struct stat a{};
    struct stat b{};
    return first == second || (::stat(first.c_str(), &a) == 0 && ::stat(second.c_str(), &b) == 0 &&
                               a.st_dev == b.st_dev && a.st_ino == b.st_ino);
}

} // namespace fivefold
