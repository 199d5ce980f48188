#include "core/sim/reliability/chain.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>

namespace fivefold {
namespace {

/// Square, with no negative entry.
using ChanceMatrix = std::vector<std::vector<double>>;

ChanceMatrix identityMatrix(std::size_t size) {
    ChanceMatrix matrix(size, std::vector<double>(size));
    for (std::size_t at = 0; at < size; ++at) {
        matrix[at][at] = 1;
    }
    return matrix;
}

ChanceMatrix matrixProduct(const ChanceMatrix& left, const ChanceMatrix& right) {
    ChanceMatrix product(left.size(), std::vector<double>(left.size()));
    for (std::size_t row = 0; row < left.size(); ++row) {
        for (std::size_t via = 0; via < left.size(); ++via) {
            for (std::size_t column = 0; column < left.size(); ++column) {
                product[row][column] += left[row][via] * right[via][column];
            }
        }
    }
    return product;
}

/// Rounding would otherwise double with every squaring.
void normaliseRows(ChanceMatrix& matrix) {
    for (std::vector<double>& row : matrix) {
        const double sum = std::accumulate(row.begin(), row.end(), 0.0);
        std::ranges::for_each(row, [sum](double& entry) { entry /= sum; });
    }
}

double exitRate(const ChainState& state) {
    return std::accumulate(state.leaps.begin(), state.leaps.end(),
                           state.failure + state.repair + state.outcome + state.otherEnd);
}

/// One tick of a clock that runs at `rate`, faster than any state is left. The last two states are the ends.
ChanceMatrix tickMatrix(const Chain& chain, double rate) {
    ChanceMatrix tick = identityMatrix(chain.size() + 2);
    for (std::size_t at = 0; at < chain.size(); ++at) {
        tick[at][at] = 1 - exitRate(chain[at]) / rate;
        tick[at][at + 1] += chain[at].failure / rate;
        tick[at][at == 0 ? 0 : at - 1] += chain[at].repair / rate;
        tick[at][chain.size()] += chain[at].outcome / rate;
        tick[at][chain.size() + 1] += chain[at].otherEnd / rate;
        for (std::size_t to = 0; to < chain[at].leaps.size(); ++to) {
            tick[at][to] += chain[at].leaps[to] / rate;
        }
    }
    return tick;
}

/// Uniformisation over a step of less than one tick, then repeated squaring up to the whole period.
ChanceMatrix transitionsOver(const Chain& chain, double hours) {
    const double rate = 2 * exitRate(std::ranges::max(chain, {}, exitRate)) + 1 / hours;
    const int squarings = std::ilogb(rate * hours) + 1;
    const double meanTicks = std::ldexp(rate * hours, -squarings);
    const ChanceMatrix tick = tickMatrix(chain, rate);

    constexpr int termCount = 30;
    ChanceMatrix sum = identityMatrix(tick.size());
    for (int term = termCount; term >= 1; --term) {
        sum = matrixProduct(tick, sum);
        for (std::size_t row = 0; row < sum.size(); ++row) {
            std::ranges::for_each(sum[row], [&](double& entry) { entry *= meanTicks / term; });
            sum[row][row] += 1;
        }
    }
    normaliseRows(sum);
    for (int squaring = 0; squaring < squarings; ++squaring) {
        sum = matrixProduct(sum, sum);
        normaliseRows(sum);
    }
    return sum;
}

} // namespace

double meanHoursToEnd(const Chain& chain) {
    // From the last state down: the mean time until the chain ends or steps below this state, and the chance it ends.
    double hours = 0;
    double endChance = 0;
    for (std::size_t at = chain.size(); at-- > 0;) {
        const ChainState& state = chain[at];
        const double endRate = state.outcome + state.otherEnd + state.failure * endChance;
        if (endRate + state.repair == 0) {
            return std::numeric_limits<double>::infinity();
        }
        hours = (1 + state.failure * hours) / (endRate + state.repair);
        endChance = endRate / (endRate + state.repair);
    }
    return hours;
}

std::vector<double> outcomeChances(const Chain& chain, double periodHours, int count) {
    const ChanceMatrix period = transitionsOver(chain, periodHours);
    ChanceMatrix sofar = identityMatrix(period.size());
    std::vector<double> chances;
    for (int step = 0; step < count; ++step) {
        sofar = matrixProduct(sofar, period);
        chances.push_back(std::min(1.0, sofar[0][chain.size()]));
    }
    return chances;
}

} // namespace fivefold
