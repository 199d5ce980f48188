#include "core/service/filesystem/file_search.h"

#include "core/device/descriptor.h"

#include <fcntl.h>
#include <linux/fiemap.h>
#include <linux/fs.h>
#include <sys/ioctl.h>
#include <sys/stat.h>

#include <filesystem>
#include <span>

namespace fivefold {
namespace {

constexpr std::uint64_t kLargestCompressedExtent = 128 << 10;

/// Unset where the filesystem does not tell.
std::optional<std::vector<fiemap_extent>> extentsOfFile(int file) {
    constexpr std::size_t kExtentsAtOnce = 128;
    std::vector<std::uint64_t> buffer((sizeof(fiemap) + kExtentsAtOnce * sizeof(fiemap_extent)) /
                                      sizeof(std::uint64_t));
    auto* query = reinterpret_cast<fiemap*>(buffer.data());
    std::vector<fiemap_extent> extents;
    do {
        query->fm_start = extents.empty() ? 0 : extents.back().fe_logical + extents.back().fe_length;
        query->fm_length = FIEMAP_MAX_OFFSET - query->fm_start;
        query->fm_flags = 0;
        query->fm_extent_count = kExtentsAtOnce;
        if (::ioctl(file, FS_IOC_FIEMAP, query) != 0) {
            return std::nullopt;
        }
        std::copy_n(&query->fm_extents[0], query->fm_mapped_extents, std::back_inserter(extents));
    } while (query->fm_mapped_extents > 0 && (extents.back().fe_flags & FIEMAP_EXTENT_LAST) == 0);
    return extents;
}

bool failsToRead(int file, const fiemap_extent& extent) {
    std::vector<char> bytes(std::min<std::uint64_t>(extent.fe_length, kLargestCompressedExtent));
    const auto offset = static_cast<off_t>(extent.fe_logical);
    ::posix_fadvise(file, offset, std::ssize(bytes), POSIX_FADV_DONTNEED);
    return ::pread(file, bytes.data(), bytes.size(), offset) < 0;
}

std::uint64_t lostBytesOfExtent(int file, const fiemap_extent& extent, const ByteSet& lost, ByteSet& claimed) {
    if ((extent.fe_flags & (FIEMAP_EXTENT_UNKNOWN | FIEMAP_EXTENT_DATA_INLINE | FIEMAP_EXTENT_UNWRITTEN)) != 0) {
        return 0;
    }
    // How much room a compressed extent takes is not told, so one that may reach a lost byte is read to find out.
    const bool isCompressed =
        (extent.fe_flags & FIEMAP_EXTENT_ENCODED) != 0 && (extent.fe_flags & FIEMAP_EXTENT_DATA_ENCRYPTED) == 0;
    const Range place{extent.fe_physical,
                      extent.fe_physical + (isCompressed ? kLargestCompressedExtent : extent.fe_length)};
    const std::uint64_t bytes = lost.count(place);
    if (bytes == 0 || (isCompressed && !failsToRead(file, extent))) {
        return 0;
    }
    claimed.addMoved(lost, place, place.begin);
    return isCompressed ? extent.fe_length : bytes;
}

void noteUnread(const std::string& path, FileSearch& search) {
    if (search.unreadCount++ == 0) {
        search.firstUnread = path;
    }
}

/// Returns whether it is a folder to go into.
bool examinePath(const std::filesystem::path& path, int mountId, const ByteSet& lost, FileSearch& search) {
    struct statx status{};
    if (::statx(AT_FDCWD, path.c_str(), AT_SYMLINK_NOFOLLOW | AT_NO_AUTOMOUNT | AT_STATX_DONT_SYNC,
                STATX_TYPE | STATX_INO | STATX_SIZE | STATX_MNT_ID, &status) != 0) {
        if (errno != ENOENT) {
            noteUnread(path, search);
        }
        return false;
    }
    const bool isFolder = S_ISDIR(status.stx_mode);
    if (std::cmp_not_equal(status.stx_mnt_id, mountId) || (!isFolder && !S_ISREG(status.stx_mode))) {
        return false;
    }
    const Descriptor file(::open(path.c_str(), O_RDONLY | O_NOFOLLOW | O_NONBLOCK | O_NOCTTY | O_CLOEXEC));
    const auto extents = file ? extentsOfFile(file.get()) : std::nullopt;
    if (!extents) {
        // Only ext4 tells where a folder lies.
        if (!isFolder) {
            noteUnread(path, search);
        }
        return isFolder;
    }
    std::uint64_t lostBytes = 0;
    for (const fiemap_extent& extent : *extents) {
        lostBytes += lostBytesOfExtent(file.get(), extent, lost, search.claimed);
    }
    if (lostBytes > 0 &&
        search.foundIn.try_emplace({status.stx_dev_minor, status.stx_ino}, mountId).first->second == mountId) {
        search.files.push_back(
            {isFolder ? path / "" : path, status.stx_size, std::min<std::uint64_t>(lostBytes, status.stx_size)});
    }
    return isFolder;
}

} // namespace

void searchFiles(const Mount& mount, const ByteSet& lost, FileSearch& search) {
    std::vector<std::filesystem::path> folders;
    if (examinePath(mount.point, mount.id, lost, search)) {
        folders.emplace_back(mount.point);
    }
    while (!folders.empty()) {
        const std::filesystem::path folder = std::move(folders.back());
        folders.pop_back();
        std::error_code error;
        for (std::filesystem::directory_iterator entry(folder, error), end; !error && entry != end;
             entry.increment(error)) {
            if (examinePath(entry->path(), mount.id, lost, search)) {
                folders.push_back(entry->path());
            }
        }
        if (error) {
            noteUnread(folder, search);
        }
    }
}

} // namespace fivefold
