#include "core/device/image_device.h"

#include <fcntl.h>
#include <fmt/format.h>
#include <linux/magic.h>
#include <sys/stat.h>
#include <sys/vfs.h>

#include <filesystem>
#include <thread>

namespace fivefold {
namespace {

ImageDevice::Whereabouts whereaboutsOf(int descriptor) {
    std::error_code ignored;
    const auto path = std::filesystem::read_symlink(fmt::format("/proc/self/fd/{}", descriptor), ignored);
    // NFS and FUSE keep a deleted file that is still open under a name of their own.
    const std::string name = path.filename();
    struct stat status{};
    const bool hasName =
        !name.starts_with(".nfs") && !name.starts_with(".fuse_hidden") && ::lstat(path.c_str(), &status) == 0;
    return {::stat(path.parent_path().c_str(), &status) == 0 ? status.st_ino : 0, hasName};
}

/// An image that was deleted, or moved out of its folder, still takes writes that the next start would not find.
bool isStillAt(int descriptor, const ImageDevice::Whereabouts& home, std::uint64_t sizeBytes) {
    struct stat status{};
    return ::fstat(descriptor, &status) == 0 && status.st_nlink > 0 &&
           std::cmp_greater_equal(status.st_size, sizeBytes) && whereaboutsOf(descriptor) == home;
}

} // namespace

bool isOnLocalFilesystem(int descriptor) {
    struct statfs filesystem{};
    if (::fstatfs(descriptor, &filesystem) != 0) {
        return false;
    }
    switch (filesystem.f_type) {
    case TMPFS_MAGIC:
    case EXT4_SUPER_MAGIC:
    case XFS_SUPER_MAGIC:
    case BTRFS_SUPER_MAGIC:
    case F2FS_SUPER_MAGIC:
    case OVERLAYFS_SUPER_MAGIC:
        return true;
    default:
        return false;
    }
}

bool isOnTmpfs(int descriptor) {
    struct statfs filesystem{};
    return ::fstatfs(descriptor, &filesystem) == 0 && filesystem.f_type == TMPFS_MAGIC;
}

ImageDevice::ImageDevice(Descriptor descriptor, DeviceInfo info, Access access)
    : DescriptorDevice(std::move(descriptor), std::move(info), access), home_(whereaboutsOf(this->descriptor())) {}

/// A write past the end of a file that was cut short would extend it, and the hole would then read as data.
Status ImageDevice::checkSize() const {
    if (const off_t size = ::lseek(descriptor(), 0, SEEK_END); size >= 0 && std::cmp_less(size, info().sizeBytes)) {
        hasShrunk_ = true;
    }
    return hasShrunk_ ? fail(ErrorCode::Gone, Message::tr("{} has been cut short.", info().path)) : Status();
}

Status ImageDevice::write(std::uint64_t offset, ConstBytes bytes) {
    FIVEFOLD_TRY(checkSize());
    return DescriptorDevice::write(offset, bytes);
}

Status ImageDevice::flush() {
    FIVEFOLD_TRY(DescriptorDevice::flush());
    FIVEFOLD_TRY(checkSize());
    // Finding its folder costs more than a flush in memory. A move that is noticed a moment late loses nothing.
    constexpr std::chrono::milliseconds kLeastTimeBetweenLooks(10);
    const auto now = std::chrono::steady_clock::now();
    if (struct stat status{};
        now < lookedAt_.load() + kLeastTimeBetweenLooks && ::fstat(descriptor(), &status) == 0 && status.st_nlink > 0) {
        return {};
    }
    const bool isAtHome = isStillAt(descriptor(), home_, info().sizeBytes);
    lookedAt_ = isAtHome ? now : decltype(now){};
    return isAtHome ? Status() : fail(ErrorCode::Gone, Message::tr("{} was removed.", info().path));
}

Status ImageDevice::zero(std::uint64_t offset, std::uint64_t length) {
    return punchHole(offset, length) ? Status() : Device::zero(offset, length);
}

void ImageDevice::discard(std::uint64_t offset, std::uint64_t length) {
    punchHole(offset, length);
}

/// Any other failure is left for the write itself to find. Some filesystems cannot do this at all.
Status ImageDevice::allocate(std::uint64_t offset, std::uint64_t length) {
    int number = 0;
    change([&](int file) {
        const int result =
            ::fallocate(file, FALLOC_FL_KEEP_SIZE, static_cast<off_t>(offset), static_cast<off_t>(length));
        number = result == 0 ? 0 : errno;
        return result;
    });
    return number == ENOSPC || number == EDQUOT ? failFromErrno(number, Message::tr("write {}", info().path))
                                                : Status();
}

bool ImageDevice::punchHole(std::uint64_t offset, std::uint64_t length) {
    return change([&](int file) {
        return ::fallocate(file, FALLOC_FL_PUNCH_HOLE | FALLOC_FL_KEEP_SIZE, static_cast<off_t>(offset),
                           static_cast<off_t>(length));
    });
}

bool ImageDevice::isPresent() const {
    if (hasShrunk_ || !info().mayStall) {
        return !hasShrunk_ && isStillAt(descriptor(), home_, info().sizeBytes);
    }
    const std::scoped_lock held(lookMutex_);
    std::chrono::milliseconds patience(0);
    if (!look_.valid()) {
        // A descriptor that shares no lock with ours, so that a look which hangs keeps nobody from the image.
        const std::string link = fmt::format("/proc/self/fd/{}", descriptor());
        std::packaged_task task([file = Descriptor(::open(link.c_str(), O_PATH | O_CLOEXEC)), home = home_,
                                 size = info().sizeBytes] { return !file || isStillAt(file.get(), home, size); });
        look_ = task.get_future();
        std::thread(std::move(task)).detach();
        patience = std::chrono::milliseconds(20);
    }
    if (look_.wait_for(patience) == std::future_status::ready) {
        wasPresent_ = look_.get();
    }
    return wasPresent_;
}

Space ImageDevice::space() const {
    constexpr std::uint64_t kLeastFreeBytes = 256 << 10;
    constexpr std::uint64_t kAmpleBytes = 2ULL << 30;
    // Even an image that is written in full has this much in holes, around its labels.
    constexpr std::uint64_t kPaddingBytes = 2 << 20;
    struct statfs filesystem{};
    struct stat status{};
    if (info().mayStall || ::fstatfs(descriptor(), &filesystem) != 0 || filesystem.f_blocks == 0 ||
        ::fstat(descriptor(), &status) != 0) {
        return Space::Unknown;
    }
    if (const std::uint64_t free = filesystem.f_bavail * filesystem.f_bsize; free >= kLeastFreeBytes) {
        return free >= kAmpleBytes ? Space::Free : Space::Low;
    }
    return status.st_blocks * 512 + kPaddingBytes < info().sizeBytes ? Space::Full : Space::Unknown;
}

} // namespace fivefold
