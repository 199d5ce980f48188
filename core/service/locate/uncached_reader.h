#pragma once

#include "core/device/aligned_buffer.h"
#include "core/device/descriptor.h"

#include <random>

namespace fivefold {

/// Makes reads that reach a member's drive, so that its activity light shows them. They bypass the page cache, and are
/// scattered so that the drive's own cache cannot serve them. It never keeps a device that the array has let go.
/// Not thread-safe.
class UncachedReader {
public:
    UncachedReader(const DevicePtr& device, std::uint64_t seed);

    /// False once the device has gone. A bad sector lights the light as well as a good one.
    bool readSomewhere();

private:
    std::weak_ptr<Device> device_;
    Descriptor image_; ///< For direct I/O. The array itself reads images through the page cache.
    std::mt19937_64 random_;
    AlignedBuffer buffer_;
};

} // namespace fivefold
