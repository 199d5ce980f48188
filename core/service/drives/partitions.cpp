#include "core/service/drives/partitions.h"

#include "core/device/descriptor.h"
#include "core/device/forwarding_device.h"
#include "core/device/mounts.h"
#include "core/service/system/paths.h"

#include <fcntl.h>
#include <fmt/format.h>
#include <linux/blkpg.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>

#include <mutex>

namespace fivefold {
namespace {

/// One by one, as BLKRRPART refuses a device whose table the kernel does not read itself. It needs root; for a drive
/// from UDisks2, udev reads the table again when the drive is closed.
void dropPartitions(const std::string& path) {
    struct stat status{};
    if (::stat(path.c_str(), &status) != 0 || !S_ISBLK(status.st_mode)) {
        return;
    }
    for (const std::string& child :
         entriesOf(fmt::format("/sys/dev/block/{}:{}", major(status.st_rdev), minor(status.st_rdev)))) {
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

} // namespace fivefold
