#pragma once

#include <vector>

namespace fivefold {

/// The rates, per hour, of leaving the state in which as many drives are lost as its index.
struct ChainState {
    double failure = 0;          ///< To the next state. Zero in the last.
    double repair = 0;           ///< To the one before. Zero in the first.
    double outcome = 0;          ///< To the outcome that is being measured, for good.
    double otherEnd = 0;         ///< To an end that is not being measured, for good.
    std::vector<double> leaps{}; ///< To each later state, by its index, when several drives fail together.
};

/// A continuous-time Markov chain that starts in its first state.
using Chain = std::vector<ChainState>;

// Neither of these subtracts one probability from another, so a chance of 10⁻³⁰ keeps its leading digits.

/// The mean time until the chain ends, either way. Infinite if it cannot. The chain may have no leaps.
double meanHoursToEnd(const Chain& chain);

/// The chance of the outcome by the end of each of `count` equal periods.
std::vector<double> outcomeChances(const Chain& chain, double periodHours, int count);

} // namespace fivefold
