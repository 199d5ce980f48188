#pragma once

#include "core/device/device.h"

namespace fivefold {

/// The base of devices that change a little of what another does.
class ForwardingDevice : public Device {
public:
    explicit ForwardingDevice(DevicePtr inner) : inner_(std::move(inner)) {}

    [[nodiscard]] const DeviceInfo& info() const override { return inner_->info(); }
    Status read(std::uint64_t offset, Bytes into) override { return inner_->read(offset, into); }
    Status write(std::uint64_t offset, ConstBytes bytes) override { return inner_->write(offset, bytes); }
    Status flush() override { return inner_->flush(); }
    Status zero(std::uint64_t offset, std::uint64_t length) override { return inner_->zero(offset, length); }
    void discard(std::uint64_t offset, std::uint64_t length) override { inner_->discard(offset, length); }
    Status allocate(std::uint64_t offset, std::uint64_t length) override { return inner_->allocate(offset, length); }
    [[nodiscard]] bool isPresent() const override { return inner_->isPresent(); }
    [[nodiscard]] bool isWriteProtected() const override { return inner_->isWriteProtected(); }
    [[nodiscard]] bool hasWriteInFlight() const override { return inner_->hasWriteInFlight(); }
    [[nodiscard]] Space space() const override { return inner_->space(); }

    [[nodiscard]] Device& inner() const { return *inner_; }

private:
    DevicePtr inner_;
};

} // namespace fivefold
