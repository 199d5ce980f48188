#include "core/device/local_device.h"

#include "core/device/block_device.h"
#include "core/device/holders.h"
#include "core/device/image_device.h"

#include <fcntl.h>
#include <fmt/format.h>
#include <linux/fs.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#include <filesystem>

namespace fivefold {
namespace {

/// A new file's name is durable only once its folder has been flushed.
bool flushFolderOf(const std::string& path) {
    std::error_code ignored;
    const int folder = ::open(std::filesystem::absolute(path, ignored).parent_path().c_str(), O_RDONLY | O_CLOEXEC);
    const bool flushed = folder >= 0 && ::fsync(folder) == 0;
    if (folder >= 0) {
        ::close(folder);
    }
    return flushed;
}

} // namespace

Result<DevicePtr> adoptLocalDevice(int descriptor, const std::string& path, Access access) {
    Descriptor owned(descriptor);
    struct stat status{};
    if (::fstat(descriptor, &status) != 0) {
        return failFromErrno(errno, Message::tr("examine {}", path));
    }
    if (access != Access::Probe) {
        markAsHeldByFivefold(descriptor);
    }
    if (S_ISBLK(status.st_mode)) {
        DeviceInfo info{.path = path,
                        .identity = fmt::format("block:{}:{}", major(status.st_rdev), minor(status.st_rdev)),
                        .mayStall = true};
        // Without direct I/O, a scrub would check the page cache and not the drive.
        if (::ioctl(descriptor, BLKGETSIZE64, &info.sizeBytes) != 0 ||
            ::ioctl(descriptor, BLKSSZGET, &info.sectorBytes) != 0 || ::fcntl(descriptor, F_SETFL, O_DIRECT) != 0) {
            return failFromErrno(errno, Message::tr("set up {}", path));
        }
        return std::make_shared<BlockDevice>(std::move(owned), std::move(info), access);
    }
    if (!S_ISREG(status.st_mode)) {
        return fail(ErrorCode::InvalidArgument, Message::tr("{} is neither an image file nor a block device.", path));
    }
    if (access != Access::Probe && ::flock(descriptor, LOCK_EX | LOCK_NB) != 0) {
        return errno == EWOULDBLOCK ? fail(ErrorCode::Busy, Message::tr("{} is in use by another program.", path))
                                    : failFromErrno(errno, Message::tr("lock {}", path));
    }
    DeviceInfo info{.path = path,
                    .identity = fmt::format("file:{}:{}", status.st_dev, status.st_ino),
                    .sizeBytes = static_cast<std::uint64_t>(status.st_size),
                    .mayStall = !isOnLocalFilesystem(descriptor),
                    .isInMemory = isOnTmpfs(descriptor)};
    return std::make_shared<ImageDevice>(std::move(owned), std::move(info), access);
}

Result<DevicePtr> openLocalDevice(const std::string& path, Access access) {
    // Merely opening a pipe or a tape can block or have effects, so look first.
    struct stat status{};
    if (::stat(path.c_str(), &status) != 0) {
        return failFromErrno(errno, Message::tr("open {}", path));
    }
    if (!S_ISREG(status.st_mode) && !S_ISBLK(status.st_mode)) {
        return fail(ErrorCode::InvalidArgument, Message::tr("{} is neither an image file nor a block device.", path));
    }
    const int exclusive = S_ISBLK(status.st_mode) && access != Access::Probe ? O_EXCL : 0;
    // Marked before it is claimed, so that a process which loses the race never takes the winner for a other.
    const Descriptor marker(exclusive != 0 ? ::open(path.c_str(), O_RDONLY | O_CLOEXEC) : -1);
    if (marker) {
        markAsHeldByFivefold(marker.get());
    }
    const int descriptor =
        ::open(path.c_str(), (access == Access::ReadWrite ? O_RDWR : O_RDONLY) | O_CLOEXEC | exclusive);
    if (descriptor < 0) {
        return errno == EBUSY ? fail(ErrorCode::Busy, Message::tr("{} is mounted, or in use by another program.", path))
                              : failFromErrno(errno, Message::tr("open {}", path));
    }
    return adoptLocalDevice(descriptor, path, access);
}

Result<DevicePtr> createImage(const std::string& path, std::uint64_t sizeBytes) {
    const int descriptor = ::open(path.c_str(), O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, S_IRUSR | S_IWUSR);
    if (descriptor < 0) {
        return failFromErrno(errno, Message::tr("create {}", path));
    }
    if (::ftruncate(descriptor, static_cast<off_t>(sizeBytes)) != 0 || !flushFolderOf(path)) {
        const int number = errno;
        ::close(descriptor);
        ::unlink(path.c_str());
        return failFromErrno(number, Message::tr("make {} with {} bytes", path, sizeBytes));
    }
    return adoptLocalDevice(descriptor, path, Access::ReadWrite);
}

} // namespace fivefold
