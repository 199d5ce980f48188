#pragma once

#include "core/device/descriptor.h"
#include "core/device/local_device.h"

#include <atomic>
#include <functional>
#include <mutex>

namespace fivefold {

/// What image files and block devices share: a descriptor, and transfers on it.
class DescriptorDevice : public Device {
public:
    DescriptorDevice(Descriptor descriptor, DeviceInfo info, Access access);

    [[nodiscard]] const DeviceInfo& info() const override { return info_; }
    Status read(std::uint64_t offset, Bytes into) override;
    Status write(std::uint64_t offset, ConstBytes bytes) override;
    Status flush() override;
    [[nodiscard]] bool isWriteProtected() const override;
    [[nodiscard]] bool hasWriteInFlight() const override { return writesInFlight_ > 0; }

protected:
    [[nodiscard]] int descriptor() const { return descriptor_.get(); }
    /// Runs a system call that changes the contents, on the descriptor that may. True where it returns zero.
    bool change(const std::function<int(int)>& call);
    /// Whether a call that failed with this number shows that the whole device is out of reach.
    [[nodiscard]] virtual bool isOutOfReach(int /*number*/) const { return !isPresent(); }

private:
    template <typename Call>
    Status transfer(bool isWrite, std::uint64_t offset, std::size_t length, Call call) const;
    [[nodiscard]] Status failure(int number, bool isChange, const Message& doing) const;

    Descriptor descriptor_;
    DeviceInfo info_;
    Access access_;
    std::atomic<int> writesInFlight_ = 0;

    // A write-protected device gets a second descriptor once it can be written. The first keeps the claim.
    mutable std::mutex reopening_;
    mutable Descriptor reopened_;
    mutable std::atomic<int> writable_;
};

} // namespace fivefold
