#pragma once

#include <random>
#include <vector>

namespace fivefold {

/// What a channel does to the bits that pass through it.
struct Noise {
    double flipChance = 0; ///< Of each bit, in the long run. Above zero, and at most 0.25.
    /// With zero, bits flip independently. Otherwise it is Gilbert's channel: bits flip only within a burst, each with
    /// a chance of a half, and a burst lasts this many bits on average.
    int burstBits = 0;
};

/// The indices, ascending, of the bits that flip among the first `bitCount`.
std::vector<std::size_t> drawFlips(const Noise& noise, std::size_t bitCount, std::mt19937_64& random);

/// The exact chance that more than `radius` of a word's symbols have a flipped bit.
double chanceOfMoreErrors(const Noise& noise, int symbolBits, int length, int radius);

} // namespace fivefold
