#include "core/sim/codes/channel.h"

#include <array>
#include <cmath>

namespace fivefold {
namespace {

/// Independent noise is the chain that is always in a burst.
struct BurstChain {
    explicit BurstChain(const Noise& noise) : flip(noise.flipChance) {
        if (noise.burstBits > 0) {
            flip = 0.5;
            share = 2 * noise.flipChance;
            leave = 1.0 / noise.burstBits;
            enter = leave * share / (1 - share);
        }
    }

    double flip;      ///< The chance for a bit within a burst.
    double share = 1; ///< Of the bits that lie within one.
    double leave = 0;
    double enter = 1;
};

/// In (0, 1]. The standard distributions differ between libraries.
double drawFraction(std::mt19937_64& random) {
    return std::ldexp(static_cast<double>((random() >> 11) + 1), -53);
}

/// How many trials it takes to get a success.
std::size_t drawWait(double chance, std::mt19937_64& random) {
    return chance >= 1 ? 1 : 1 + static_cast<std::size_t>(std::log(drawFraction(random)) / std::log1p(-chance));
}

} // namespace

std::vector<std::size_t> drawFlips(const Noise& noise, std::size_t bitCount, std::mt19937_64& random) {
    const BurstChain chain(noise);
    std::vector<std::size_t> flips;
    std::size_t start = drawFraction(random) <= chain.share ? 0 : drawWait(chain.enter, random);
    while (start < bitCount) {
        const std::size_t end = chain.leave == 0 ? bitCount : std::min(bitCount, start + drawWait(chain.leave, random));
        for (std::size_t at = start + drawWait(chain.flip, random) - 1; at < end; at += drawWait(chain.flip, random)) {
            flips.push_back(at);
        }
        start = end + drawWait(chain.enter, random);
    }
    return flips;
}

double chanceOfMoreErrors(const Noise& noise, int symbolBits, int length, int radius) {
    const BurstChain chain(noise);
    // By the symbols hit so far, and by whether the present one is among them: the chances outside and inside a burst.
    using ByState = std::array<double, 2>;
    std::vector<std::array<ByState, 2>> chances(radius + 1);
    chances[0][0] = {1 - chain.share, chain.share};
    double tooMany = 0;
    for (int bit = 0; bit < length * symbolBits; ++bit) {
        for (int hits = radius; hits >= 0; --hits) {
            const double flipped = chances[hits][0][1] * chain.flip;
            chances[hits][0][1] -= flipped;
            (hits < radius ? chances[hits + 1][1][1] : tooMany) += flipped;
        }
        for (auto& [fresh, hit] : chances) {
            for (ByState* state : {&fresh, &hit}) {
                const auto [outside, inside] = *state;
                *state = {outside * (1 - chain.enter) + inside * chain.leave,
                          outside * chain.enter + inside * (1 - chain.leave)};
            }
            if ((bit + 1) % symbolBits == 0) {
                fresh = {fresh[0] + hit[0], fresh[1] + hit[1]};
                hit = {};
            }
        }
    }
    return tooMany;
}

} // namespace fivefold
