#pragma once

#include "core/array/types/uuid.h"
#include "core/device/io_request.h"

#include <array>
#include <map>
#include <mutex>

namespace fivefold {

/// How long each member took over its last few reads and writes. It outlives reassembly. Thread-safe.
class LatencyLog {
public:
    struct Latency {
        std::chrono::nanoseconds own{};   ///< The median, so that one spin-up or bad sector does not count.
        std::chrono::nanoseconds peers{}; ///< The median of the drives' medians.
        bool isFarBehind = false;
    };

    /// Takes in a read or a write that succeeded, and passes over any other request.
    void note(const Uuid& id, const IoRequest& request);
    void forget(const Uuid& id);

    /// For reads or for writes, of those among these members that have had one.
    [[nodiscard]] std::map<Uuid, Latency> compare(const std::vector<Uuid>& ids, IoKind kind) const;

private:
    struct Samples {
        std::array<std::chrono::nanoseconds, 15> times{};
        std::size_t count = 0; ///< Of all that there have been.
        bool isDrive = false;
    };

    mutable std::mutex mutex_;
    std::map<std::pair<Uuid, IoKind>, Samples> samples_;
};

} // namespace fivefold
