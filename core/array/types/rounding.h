#pragma once

#include <cstdint>

namespace fivefold {

constexpr std::uint64_t divideRoundingUp(std::uint64_t value, std::uint64_t unit) {
    return (value + unit - 1) / unit;
}
constexpr std::uint64_t roundUp(std::uint64_t value, std::uint64_t unit) {
    return divideRoundingUp(value, unit) * unit;
}

} // namespace fivefold
