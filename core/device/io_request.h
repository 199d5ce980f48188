#pragma once

#include "core/device/device.h"

#include <chrono>

namespace fivefold {

enum class IoKind { Read, Write, Zero, Discard, Allocate, Flush };

struct IoRequest {
    DevicePtr device;
    IoKind kind = IoKind::Read;
    std::uint64_t offset = 0;
    std::uint64_t length = 0;
    std::uint8_t* bytes = nullptr;   ///< For reads and writes.
    Status result;                   ///< A request that has failed already is passed over.
    std::chrono::nanoseconds took{}; ///< The device's own time, without the wait in its queue.
    bool isLate = false;             ///< A read that was not waited for. It has neither failed nor filled its bytes.

    /// Carries it out on the calling thread, with no time-out.
    [[nodiscard]] Status perform() const;
};

} // namespace fivefold
