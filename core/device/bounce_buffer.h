#pragma once

#include "core/device/device.h"

namespace fivefold {

/// The memory through which one queue's transfers go. It grows with them.
class BounceBuffer {
public:
    /// The kernel would cut a longer transfer anyway.
    static constexpr std::size_t kMostBytes = 1 << 20;

    /// Aligned for direct I/O, and good until the next call.
    std::uint8_t* reserve(std::size_t size);

private:
    std::shared_ptr<std::uint8_t> bytes_;
    std::size_t size_ = 0;
};

} // namespace fivefold
