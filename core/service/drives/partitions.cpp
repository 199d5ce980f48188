#include "core/service/drives/partitions.h"

#include "core/array/array.h"
#include "core/device/descriptor.h"
#include "core/device/forwarding_device.h"
#include "core/device/local_device.h"
#include "core/device/mounts.h"
#include "core/service/system/paths.h"
#include "core/service/system/tool.h"

#include <fcntl.h>
#include <fmt/format.h>
#include <linux/blkpg.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>

#include <mutex>

namespace fivefold {
namespace {

/// Empty where the path is not a block device.
std::filesystem::path sysfsFolderAt(const std::string& path) {
    struct stat status{};
    if (::stat(path.c_str(), &status) != 0 || !S_ISBLK(status.st_mode)) {
        return {};
    }
    std::error_code ignored;
    return std::filesystem::canonical(fmt::format("/sys/dev/block/{}:{}", major(status.st_rdev), minor(status.st_rdev)),
                                      ignored);
}

/// One by one, as BLKRRPART refuses a device whose table the kernel does not read itself. It needs root; for a drive
/// from UDisks2, udev reads the table again when the drive is closed.
void dropPartitions(const std::string& path) {
    for (const std::string& child : entriesOf(sysfsFolderAt(path))) {
        blkpg_partition partition{.pno = std::atoi(readSmallFile(child + "/partition").c_str())};
        blkpg_ioctl_arg order{.op = BLKPG_DEL_PARTITION, .datalen = sizeof partition, .data = &partition};
        if (partition.pno > 0) {
            ::ioctl(Descriptor(::open(path.c_str(), O_RDONLY | O_CLOEXEC)).get(), BLKPG, &order);
        }
    }
}

class UnpartitioningDevice final : public ForwardingDevice {
public:
    using ForwardingDevice::ForwardingDevice;

    Status write(std::uint64_t offset, ConstBytes bytes) override { return after(inner().write(offset, bytes)); }
    Status zero(std::uint64_t offset, std::uint64_t length) override { return after(inner().zero(offset, length)); }

private:
    Status after(Status change) {
        if (change) {
            std::call_once(dropping_, dropPartitions, info().path);
        }
        return change;
    }

    std::once_flag dropping_;
};

} // namespace

DevicePtr unpartitionedOnFirstWrite(DevicePtr drive) {
    return std::make_shared<UnpartitioningDevice>(std::move(drive));
}

bool unmapMemberPartition(const std::string& path) {
    const std::filesystem::path folder = sysfsFolderAt(path);
    const std::string uuid = folder.empty() ? "" : readSmallFile(folder / "dm/uuid");
    const std::vector<std::string> holders = uuid.empty() ? std::vector<std::string>() : entriesOf(folder / "holders");
    if (holders.size() != 1 || readSmallFile(holders[0] + "/dm/uuid") != "part1-" + uuid) {
        return false;
    }
    const std::string name = readSmallFile(holders[0] + "/dm/name");
    // udev may still be looking at it.
    return runTool({"dmsetup", "remove", "--retry", "--", name.substr(0, name.find('\n'))}).has_value();
}

std::string memberAround(const std::string& path) {
    // 28 KiB, in the units of 512 bytes that sysfs uses whatever the sector's size.
    constexpr std::string_view kStart = "56\n";
    const std::filesystem::path folder = sysfsFolderAt(path);
    if (folder.empty() || readSmallFile(folder / "start") != kStart) {
        return {};
    }
    std::string drive = "/dev/" + folder.parent_path().filename().string();
    std::ranges::replace(drive, '!', '/');
    if (readSmallFile(folder / "uevent").contains("PARTNAME=Fivefold member\n")) {
        return drive;
    }
    // The kernel knows no name for a partition that partx added.
    const Result<DevicePtr> device = openLocalDevice(drive, Access::Probe);
    const Result<MemberIdentity> label = device ? identifyMember(**device) : std::unexpected(device.error());
    return label && label->geometry.hasChecksums && label->obstacle == Obstacle::None ? drive : "";
}

} // namespace fivefold
