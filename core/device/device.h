#pragma once

#include "core/device/error.h"

#include <memory>
#include <span>
#include <vector>

namespace fivefold {

using Bytes = std::span<std::uint8_t>;
using ConstBytes = std::span<const std::uint8_t>;

struct DeviceInfo {
    std::string path;
    std::string identity; ///< The same for two paths to one device.
    std::uint64_t sizeBytes = 0;
    /// Whether a call can wait on hardware or a network. Such calls run on a thread of their own, with a time-out.
    bool mayStall = false;
    bool isInMemory = false; ///< A flush then has nothing to wait for.
    /// Set where it was opened only to be looked at: a sentence that says why it could not be claimed.
    Message whyUnclaimed;
    int sectorBytes = 512; ///< The unit that a partition table on it counts in.
};

/// A run of bytes on a device.
struct Extent {
    std::uint64_t offset = 0;
    std::uint64_t length = 0;

    bool operator==(const Extent&) const = default;
};

/// Of the filesystem or the pool under a device. Low space may be gone after a few seconds of writing.
enum class Space { Unknown, Free, Low, Full };

/// Anything that can be a member. Every call may come from any thread.
/// The array's offsets and lengths are all multiples of 4 KiB, which suits direct I/O. Buffers may lie anywhere.
class Device {
public:
    Device() = default;
    Device(const Device&) = delete;
    Device& operator=(const Device&) = delete;
    virtual ~Device() = default;

    [[nodiscard]] virtual const DeviceInfo& info() const = 0;

    /// Transfers are whole or they fail.
    virtual Status read(std::uint64_t offset, Bytes into) = 0;
    virtual Status write(std::uint64_t offset, ConstBytes bytes) = 0;

    /// Makes every finished write durable. After a failure, any write since the last flush may be gone.
    virtual Status flush() = 0;

    /// A write of zeros, by the quickest means that the device has.
    virtual Status zero(std::uint64_t offset, std::uint64_t length);

    /// A hint that the range's contents are no longer needed.
    virtual void discard(std::uint64_t /*offset*/, std::uint64_t /*length*/) {}

    /// Makes sure that a sparse device has room for a later write of the range, and changes no contents.
    virtual Status allocate(std::uint64_t /*offset*/, std::uint64_t /*length*/) { return {}; }

    /// False once the device has been removed, or has shrunk. Quick, and transfers nothing.
    [[nodiscard]] virtual bool isPresent() const { return true; }
    /// Whether it would refuse every write now. That can change while it is open.
    [[nodiscard]] virtual bool isWriteProtected() const { return false; }
    /// Whether a write has been sent and not answered. It may still land, whoever has given up waiting for it.
    [[nodiscard]] virtual bool hasWriteInFlight() const { return false; }
    /// Quick, and transfers nothing.
    [[nodiscard]] virtual Space space() const { return Space::Unknown; }
};

bool isAllZeros(ConstBytes bytes);

using DevicePtr = std::shared_ptr<Device>;
using Devices = std::vector<DevicePtr>;

} // namespace fivefold
