#pragma once

#include "core/text/message.h"

#include <array>

namespace fivefold {

enum class BinaryCodeKind { Repetition3, Repetition5, Parity, Hamming, Secded };

/// The names that files use, in the order of BinaryCodeKind.
inline constexpr std::array<std::string_view, 5> kBinaryCodeNames{"repetition-3", "repetition-5", "parity", "hamming",
                                                                  "secded"};

/// A set of positions. Positions count from 1, as in Hamming's code, and position p is bit p − 1.
using Bits = unsigned;

constexpr Bits bitAt(int position) {
    return 1U << (position - 1);
}

/// A small binary linear code, given by its checks.
struct BinaryCode {
    Message name;
    int length = 0;
    int distance = 0;
    std::vector<int> dataPositions;
    /// Each must cover an even number of ones, and takes in one position that is in no earlier check and holds no data.
    std::vector<Bits> checks;

    /// It lives until the program ends, and may be shared between threads.
    static const BinaryCode& of(BinaryCodeKind kind);

    [[nodiscard]] int dataCount() const { return static_cast<int>(dataPositions.size()); }
    /// How many flips it always corrects.
    [[nodiscard]] int radius() const { return (distance - 1) / 2; }

    /// Data is a number whose highest bit goes to the first data position.
    [[nodiscard]] Bits encode(unsigned data) const;
    [[nodiscard]] unsigned dataOf(Bits word) const;
    /// Bit j is set where check j fails.
    [[nodiscard]] unsigned syndrome(Bits word) const;
    /// The codeword within the radius, if there is one.
    [[nodiscard]] std::optional<Bits> decode(Bits word) const;
    /// "0110011", from position 1.
    [[nodiscard]] std::string format(Bits word) const;
};

} // namespace fivefold
