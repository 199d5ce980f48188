#include "core/device/block_device.h"

#include "core/device/aligned_buffer.h"
#include "core/device/mounts.h"

#include <fmt/format.h>
#include <linux/fs.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>

#include <array>

namespace fivefold {
namespace {

/// Of the whole disk, also for a partition.
std::string diskFolderOf(int descriptor) {
    struct stat status{};
    ::fstat(descriptor, &status);
    const std::string folder = fmt::format("/sys/dev/block/{}:{}/", major(status.st_rdev), minor(status.st_rdev));
    return readSmallFile(folder + "partition").empty() ? folder : folder + "../";
}

/// Changes when a card or a cartridge is swapped, or a loop device is pointed elsewhere.
std::string mediumIn(const std::string& diskFolder) {
    return readSmallFile(diskFolder + "diskseq") + readSmallFile(diskFolder + "loop/offset");
}

} // namespace

BlockDevice::BlockDevice(Descriptor descriptor, DeviceInfo info, Access access)
    : DescriptorDevice(std::move(descriptor), std::move(info), access), sysfsFolder_(diskFolderOf(this->descriptor())),
      medium_(mediumIn(sysfsFolder_)) {}

Status BlockDevice::read(std::uint64_t offset, Bytes into) {
    if (AlignedBuffer::isAligned(into.data())) {
        return DescriptorDevice::read(offset, into);
    }
    const AlignedBuffer aligned(into.size());
    FIVEFOLD_TRY(DescriptorDevice::read(offset, aligned.bytes()));
    std::ranges::copy(aligned.bytes(), into.begin());
    return {};
}

Status BlockDevice::write(std::uint64_t offset, ConstBytes bytes) {
    return AlignedBuffer::isAligned(bytes.data())
               ? DescriptorDevice::write(offset, bytes)
               : DescriptorDevice::write(offset, AlignedBuffer::padded(bytes).bytes().first(bytes.size()));
}

Status BlockDevice::zero(std::uint64_t offset, std::uint64_t length) {
    std::array range{offset, length};
    return change([&](int drive) { return ::ioctl(drive, BLKZEROOUT, range.data()); }) ? Status()
                                                                                       : Device::zero(offset, length);
}

void BlockDevice::discard(std::uint64_t offset, std::uint64_t length) {
    std::array range{offset, length};
    change([&](int drive) { return ::ioctl(drive, BLKDISCARD, range.data()); });
}

/// The kernel sets the size of a removed drive to zero. One that its SCSI host has given up on keeps its size.
bool BlockDevice::isPresent() const {
    std::uint64_t sizeBytes = 0;
    const std::string medium = mediumIn(sysfsFolder_);
    return ::ioctl(descriptor(), BLKGETSIZE64, &sizeBytes) == 0 && sizeBytes >= info().sizeBytes &&
           (medium.empty() || medium == medium_) && !readSmallFile(sysfsFolder_ + "device/state").contains("offline");
}

bool BlockDevice::isWriteProtected() const {
    int isReadOnly = 0;
    return (::ioctl(descriptor(), BLKROGET, &isReadOnly) == 0 && isReadOnly != 0) ||
           DescriptorDevice::isWriteProtected();
}

/// Multipath with no path left, and a disconnected /dev/nbd, give a plain EIO. Bad sectors do not lie at both ends.
bool BlockDevice::isOutOfReach(int number) const {
    const AlignedBuffer block(AlignedBuffer::kAlignment);
    const auto isUnreadable = [&](std::uint64_t offset) {
        return ::pread(descriptor(), block.data(), block.size(), static_cast<off_t>(offset)) < 0;
    };
    const std::uint64_t lastBlock = std::max<std::uint64_t>(info().sizeBytes / block.size(), 1) - 1;
    return !isPresent() || (number == EIO && isUnreadable(lastBlock * block.size()) && isUnreadable(0));
}

} // namespace fivefold
