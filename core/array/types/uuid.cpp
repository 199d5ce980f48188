#include "core/array/types/uuid.h"

#include <fmt/format.h>

#include <charconv>

namespace fivefold {

Uuid Uuid::fromRandom(std::uint64_t high, std::uint64_t low) {
    Uuid uuid;
    for (std::size_t at = 0; at < 8; ++at) {
        uuid.bytes[at] = static_cast<std::uint8_t>(high >> (8 * at));
        uuid.bytes[at + 8] = static_cast<std::uint8_t>(low >> (8 * at));
    }
    uuid.bytes[6] = static_cast<std::uint8_t>((uuid.bytes[6] & 0x0F) | 0x40);
    uuid.bytes[8] = static_cast<std::uint8_t>((uuid.bytes[8] & 0x3F) | 0x80);
    return uuid;
}

std::optional<Uuid> Uuid::parse(std::string_view text) {
    std::string digits(text);
    std::erase_if(digits, [](char letter) { return letter == '-' || letter == '{' || letter == '}'; });
    Uuid uuid;
    if (digits.size() != 2 * uuid.bytes.size()) {
        return std::nullopt;
    }
    for (std::size_t at = 0; at < uuid.bytes.size(); ++at) {
        const char* pair = &digits[2 * at];
        if (std::from_chars(pair, pair + 2, uuid.bytes[at], 16).ptr != pair + 2) {
            return std::nullopt;
        }
    }
    return uuid;
}

std::string Uuid::text() const {
    std::string text;
    for (std::size_t at = 0; at < bytes.size(); ++at) {
        text += fmt::format("{}{:02x}", at == 4 || at == 6 || at == 8 || at == 10 ? "-" : "", bytes[at]);
    }
    return text;
}

} // namespace fivefold
