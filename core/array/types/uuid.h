#pragma once

#include <array>
#include <compare>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace fivefold {

struct Uuid {
    std::array<std::uint8_t, 16> bytes{};

    /// A version 4 UUID from two random words.
    static Uuid fromRandom(std::uint64_t high, std::uint64_t low);
    /// Takes 32 hex digits in either case, with or without hyphens and braces.
    static std::optional<Uuid> parse(std::string_view text);
    [[nodiscard]] std::string text() const;

    auto operator<=>(const Uuid&) const = default;
};

} // namespace fivefold
