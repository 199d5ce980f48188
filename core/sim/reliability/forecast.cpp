#include "core/sim/reliability/forecast.h"

#include "core/sim/reliability/chain.h"

#include <fmt/format.h>

#include <cmath>

namespace fivefold {
namespace {

std::optional<InputError> firstOutOfRange(const ReliabilityInputs& inputs) {
    struct Check {
        InputRange range;
        double value;
        Message refusal;
    };
    const std::array<Check, 12> checks{
        {{kDataCountRange, static_cast<double>(inputs.dataCount),
          Message::tr("The number of data drives must be from {least} to {most}, not {value}.")},
         {kDriveBytesRange, inputs.driveBytes,
          Message::tr("The drive size must be from {least} to {most} bytes, not {value}.")},
         {kFailureRange, inputs.failurePercentPerYear,
          Message::tr("The annual failure rate must be from {least} to {most}%, not {value}.")},
         {kRebuildRange, inputs.rebuildBytesPerSecond,
          Message::tr("The rebuild speed must be from {least} to {most} bytes a second, not {value}.")},
         {kUnreadableRange, inputs.unreadablePerBit,
          Message::tr("The unreadable-sector rate must be from {least} to {most} per bit, not {value}.")},
         {kWrongBlocksRange, inputs.wrongBlocksPerDriveYear,
          Message::tr("The silent-corruption rate must be from {least} to {most} blocks a drive-year, not {value}.")},
         {kScrubRange, inputs.scrubDays,
          Message::tr("The scrub interval must be from {least} to {most} days, not {value}.")},
         {kYearsRange, static_cast<double>(inputs.years),
          Message::tr("The number of years must be from {least} to {most}, not {value}.")},
         {kFailureRange, inputs.shelfPercentPerYear,
          Message::tr("The shelf failure rate must be from {least} to {most}%, not {value}.")},
         {kShelfDrivesRange, static_cast<double>(inputs.shelfDrives),
          Message::tr("The number of drives on a shelf must be from {least} to {most}, not {value}.")},
         {kFailureRange, inputs.batchPercentPerYear,
          Message::tr("The bad-batch rate must be from {least} to {most}%, not {value}.")},
         {kBatchKillRange, inputs.batchKillPercent,
          Message::tr("The share of drives that a bad batch kills must be from {least} to {most}%, not {value}.")}}};
    const auto brief = [](double number) { return fmt::format("{:g}", number); };
    for (const auto& [range, value, refusal] : checks) {
        if (!(value >= range.least && value <= range.most)) {
            return InputError{
                refusal.with("least", brief(range.least)).with("most", brief(range.most)).with("value", brief(value))};
        }
    }
    return std::nullopt;
}

/// The chance that a wrong block is waiting, at a random moment between scrubs that are `meanPerInterval` apart.
double chanceOfWaitingBlock(double meanPerInterval) {
    const double x = meanPerInterval;
    return x < 1e-4 ? x / 2 - x * x / 6 : 1 + std::expm1(-x) / x;
}

/// The rate, per hour, at which each number of the working drives fails at one stroke.
std::vector<double> strokeRates(int working, const ReliabilityInputs& inputs) {
    constexpr double perHour = 0.01 / kHoursPerYear;
    std::vector<double> rates{1};
    const double kill = inputs.batchKillPercent / 100;
    for (int drive = 0; drive < working; ++drive) {
        rates.push_back(0);
        for (std::size_t dead = rates.size(); dead-- > 0;) {
            rates[dead] = rates[dead] * (1 - kill) + (dead > 0 ? rates[dead - 1] * kill : 0);
        }
    }
    std::ranges::for_each(rates, [&](double& rate) { rate *= inputs.batchPercentPerYear * perHour; });
    // The working drives fill shelves, and the last shelf holds what is left over.
    for (int left = working; left > 0; left -= inputs.shelfDrives) {
        rates[std::min(left, inputs.shelfDrives)] += inputs.shelfPercentPerYear * perHour;
    }
    rates[1] += working * inputs.failurePercentPerYear * perHour;
    return rates;
}

/// Which events a chain counts as its outcome.
struct CountedEvents {
    bool arrayLoss = false;
    bool unreadable = false;
    bool corruption = false;
};

Chain chainOf(const PlannedScheme& scheme, const ReliabilityInputs& inputs, CountedEvents counted) {
    const int driveCount = inputs.dataCount + scheme.parityCount;
    const int budget = scheme.rule.budget;
    // With this many lost, too few checks are left for a wrong block. Both new and waiting ones then get through.
    const int firstUncovered = budget - scheme.rule.wrongCost + 1;
    const double wrongPerHour = counted.corruption ? inputs.wrongBlocksPerDriveYear / kHoursPerYear : 0;
    Chain chain(budget + 1);
    for (int lost = 0; lost <= budget; ++lost) {
        ChainState& state = chain[lost];
        state.repair = lost > 0 ? 1 / inputs.rebuildHours() : 0;
        state.leaps.resize(chain.size());
        const std::vector<double> rates = strokeRates(driveCount - lost, inputs);
        for (int next = lost + 1; next <= driveCount; ++next) {
            const double rate = rates[next - lost];
            if (next > budget) {
                (counted.arrayLoss ? state.outcome : state.otherEnd) += rate;
                continue;
            }
            const double waiting =
                lost < firstUncovered && next >= firstUncovered
                    ? chanceOfWaitingBlock((driveCount - next) * wrongPerHour * inputs.scrubDays * 24)
                    : 0;
            state.outcome += rate * waiting;
            (next == lost + 1 ? state.failure : state.leaps[next]) = rate * (1 - waiting);
        }
        if (lost >= firstUncovered) {
            // While nothing is lost, wrong parity does no harm: a scrub rewrites it.
            state.outcome += (lost == 0 ? inputs.dataCount : driveCount - lost) * wrongPerHour;
        }
    }
    if (counted.unreadable) {
        // The rebuild that runs with no tolerance left must read every sector of every survivor.
        const double meanUnreadable = (driveCount - budget) * inputs.driveBytes * 8 * inputs.unreadablePerBit;
        chain.back().outcome += chain.back().repair * -std::expm1(-meanUnreadable);
        chain.back().repair *= std::exp(-meanUnreadable);
    }
    return chain;
}

Chances chancesOf(const PlannedScheme& scheme, const ReliabilityInputs& inputs, int periodsPerYear) {
    const auto of = [&](CountedEvents counted) {
        return outcomeChances(chainOf(scheme, inputs, counted), kHoursPerYear / periodsPerYear,
                              inputs.years * periodsPerYear);
    };
    return {.lossOrCorruption = of({.arrayLoss = true, .unreadable = true, .corruption = true}),
            .loss = of({.arrayLoss = true, .unreadable = true}),
            .arrayLoss = of({.arrayLoss = true}),
            .corruption = of({.corruption = true})};
}

} // namespace

std::expected<Forecast, InputError> forecast(const ReliabilityInputs& inputs, int periodsPerYear) {
    if (const std::optional<InputError> error = firstOutOfRange(inputs)) {
        return std::unexpected(*error);
    }
    const int count = inputs.years * periodsPerYear;
    ReliabilityInputs independent = inputs;
    independent.shelfPercentPerYear = 0;
    independent.batchPercentPerYear = 0;
    Forecast result;
    for (int period = 1; period <= count; ++period) {
        result.years.push_back(static_cast<double>(period) / periodsPerYear);
    }
    for (const PlannedScheme& scheme : plannedSchemes()) {
        const int driveCount = inputs.dataCount + scheme.parityCount;
        const Chain loss = chainOf(scheme, independent, {.arrayLoss = true, .unreadable = true});
        result.schemes.push_back({.scheme = scheme,
                                  .driveCount = driveCount,
                                  .usableBytes = inputs.dataCount * inputs.driveBytes,
                                  .efficiency = static_cast<double>(inputs.dataCount) / driveCount,
                                  .meanYearsToLoss = meanHoursToEnd(loss) / kHoursPerYear,
                                  .independent = chancesOf(scheme, independent, periodsPerYear),
                                  .overall = chancesOf(scheme, inputs, periodsPerYear)});
    }
    return result;
}

} // namespace fivefold
