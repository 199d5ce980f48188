#pragma once

#include "core/device/descriptor_device.h"

namespace fivefold {

/// A drive, a partition or anything else of the kernel's block layer, opened for direct I/O.
class BlockDevice final : public DescriptorDevice {
public:
    BlockDevice(Descriptor descriptor, DeviceInfo info, Access access);

    Status read(std::uint64_t offset, Bytes into) override;
    Status write(std::uint64_t offset, ConstBytes bytes) override;
    Status zero(std::uint64_t offset, std::uint64_t length) override;
    void discard(std::uint64_t offset, std::uint64_t length) override;
    [[nodiscard]] bool isPresent() const override;
    [[nodiscard]] bool isWriteProtected() const override;

private:
    [[nodiscard]] bool isOutOfReach(int number) const override;

    std::string sysfsFolder_;
    std::string medium_;
};

} // namespace fivefold
