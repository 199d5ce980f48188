#include "core/sim/codes/binary_code.h"

#include <bit>

namespace fivefold {

const BinaryCode& BinaryCode::of(BinaryCodeKind kind) {
    static const std::array<BinaryCode, kBinaryCodeNames.size()> codes{
        {{Message::tr("Repeat 3 times"), 3, 3, {1}, {0b011, 0b101}},
         {Message::tr("Repeat 5 times"), 5, 5, {1}, {0b00011, 0b00101, 0b01001, 0b10001}},
         {Message::tr("Parity bit"), 5, 2, {1, 2, 3, 4}, {0b11111}},
         {Message::tr("Hamming(7,4)"), 7, 3, {3, 5, 6, 7}, {0b1010101, 0b1100110, 0b1111000}},
         {Message::tr("SECDED(8,4)"), 8, 4, {3, 5, 6, 7}, {0b1010101, 0b1100110, 0b1111000, 0b11111111}}}};
    return codes.at(static_cast<std::size_t>(kind));
}

Bits BinaryCode::encode(unsigned data) const {
    Bits word = 0;
    Bits settled = 0;
    for (int shift = dataCount(); const int position : dataPositions) {
        word |= (data >> --shift & 1U) != 0 ? bitAt(position) : 0;
        settled |= bitAt(position);
    }
    for (const Bits check : checks) {
        word |= std::popcount(word & check) % 2 != 0 ? check & ~settled : 0;
        settled |= check;
    }
    return word;
}

unsigned BinaryCode::dataOf(Bits word) const {
    unsigned data = 0;
    for (const int position : dataPositions) {
        data = data << 1 | ((word & bitAt(position)) != 0 ? 1 : 0);
    }
    return data;
}

unsigned BinaryCode::syndrome(Bits word) const {
    unsigned failed = 0;
    for (std::size_t check = 0; check < checks.size(); ++check) {
        failed |= (std::popcount(word & checks[check]) & 1U) << check;
    }
    return failed;
}

std::optional<Bits> BinaryCode::decode(Bits word) const {
    for (Bits error = 0; error < 1U << length; ++error) {
        if (std::popcount(error) <= radius() && syndrome(word ^ error) == 0) {
            return word ^ error;
        }
    }
    return std::nullopt;
}

std::string BinaryCode::format(Bits word) const {
    std::string text;
    for (int position = 1; position <= length; ++position) {
        text += (word & bitAt(position)) != 0 ? '1' : '0';
    }
    return text;
}

} // namespace fivefold
