#pragma once

#include "core/device/forwarding_device.h"
#include "core/service/open_array/device_registry.h"
#include "core/service/record/recorder.h"

namespace fivefold {

/// A sandbox's member. It can have bad sectors, which a write mends as a drive's does, and it can drop writes.
/// Its bad sectors are kept in the ledger, so they outlast the process.
class FaultyDevice final : public ForwardingDevice {
public:
    FaultyDevice(DevicePtr inner, Recorder& recorder);

    Status read(std::uint64_t offset, Bytes into) override;
    Status write(std::uint64_t offset, ConstBytes bytes) override;
    Status zero(std::uint64_t offset, std::uint64_t length) override;

    void breakSectors(Range bytes);
    void mendSectors(Range bytes);
    /// Writes to these bytes succeed and change nothing. An empty range ends that.
    void dropWritesTo(Range bytes);

private:
    void save();

    Recorder& recorder_;
    std::string key_;
    std::mutex mutex_;
    std::vector<Range> unreadable_;
    Range dropped_;
};

DeviceRegistry::Wrapper faultyDevicesOf(Recorder& recorder);

} // namespace fivefold
