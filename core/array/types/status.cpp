#include "core/array/types/status.h"

#include <utility>

namespace fivefold {

const char* nameOf(ArrayState state) {
    constexpr std::array names{"healthy", "degraded", "failed"};
    return names.at(std::to_underlying(state));
}

const char* nameOf(MemberState state) {
    constexpr std::array names{"online", "missing", "offline", "stale", "rebuilding", "failed"};
    return names.at(std::to_underlying(state));
}

const char* nameOf(SetAsideReason reason) {
    constexpr std::array names{"no-label", "unreadable", "foreign", "former", "duplicate", "diverged", "too-small"};
    return names.at(std::to_underlying(reason));
}

const char* nameOf(const SetAsideDevice& device) {
    constexpr std::array names{"", "reused", "misplaced", "held", "write-protected", "late-write"};
    const auto index = static_cast<std::size_t>(device.obstacle);
    return device.obstacle != Obstacle::None && index < names.size() ? names[index] : nameOf(device.reason);
}

} // namespace fivefold
