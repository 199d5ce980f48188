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
    const std::array<Check, 8> checks{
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
          Message::tr("The number of years must be from {least} to {most}, not {value}.")}}};
    const auto brief = [](double number) { return fmt::format("{:g}", number); };
    for (const auto& [range, value, refusal] : checks) {
        if (!(value >= range.least && value <= range.most)) {
            return InputError{
                refusal.with("least", brief(range.least)).with("most", brief(range.most)).with("value", brief(value))};
        }
    }
    return std::nullopt;
}

Chain driveFailures(Scheme scheme, const ReliabilityInputs& inputs) {
    return plainChain(inputs.dataCount + parityCountOf(scheme), budgetOf(scheme),
                      inputs.failurePercentPerYear / 100 / kHoursPerYear, inputs.rebuildHours());
}

/// The rebuild that runs with no tolerance left must read every sector of every survivor.
Chain lossChain(Scheme scheme, const ReliabilityInputs& inputs) {
    Chain chain = driveFailures(scheme, inputs);
    const int survivors = inputs.dataCount + parityCountOf(scheme) - budgetOf(scheme);
    const double meanUnreadable = survivors * inputs.driveBytes * 8 * inputs.unreadablePerBit;
    chain.back().outcome += chain.back().repair * -std::expm1(-meanUnreadable);
    chain.back().repair *= std::exp(-meanUnreadable);
    return chain;
}

/// The chance that a wrong block is waiting, at a random moment between scrubs that are `meanPerInterval` apart.
double chanceOfWaitingBlock(double meanPerInterval) {
    const double x = meanPerInterval;
    return x < 1e-4 ? x / 2 - x * x / 6 : 1 + std::expm1(-x) / x;
}

/// Correcting a wrong block takes two units of the budget. Without them, both new and waiting ones get through.
Chain corruptionChain(Scheme scheme, const ReliabilityInputs& inputs) {
    Chain chain = driveFailures(scheme, inputs);
    std::swap(chain.back().outcome, chain.back().otherEnd);
    const int driveCount = inputs.dataCount + parityCountOf(scheme);
    const double wrongPerHour = inputs.wrongBlocksPerDriveYear / kHoursPerYear;
    const int firstUncovered = budgetOf(scheme) - ruleOf(scheme).wrongCost + 1;
    for (int lost = firstUncovered; lost <= budgetOf(scheme); ++lost) {
        // While nothing is lost, wrong parity does no harm: a scrub rewrites it.
        chain[lost].outcome += (lost == 0 ? inputs.dataCount : driveCount - lost) * wrongPerHour;
    }
    if (firstUncovered > 0) {
        ChainState& before = chain[firstUncovered - 1];
        const double waiting =
            chanceOfWaitingBlock((driveCount - firstUncovered) * wrongPerHour * inputs.scrubDays * 24);
        before.outcome += before.failure * waiting;
        before.failure *= 1 - waiting;
    }
    return chain;
}

} // namespace

std::expected<Forecast, InputError> forecast(const ReliabilityInputs& inputs, int periodsPerYear) {
    if (const std::optional<InputError> error = firstOutOfRange(inputs)) {
        return std::unexpected(*error);
    }
    const int count = inputs.years * periodsPerYear;
    const auto chances = [&](const Chain& chain) {
        return outcomeChances(chain, kHoursPerYear / periodsPerYear, count);
    };
    Forecast result;
    for (int period = 1; period <= count; ++period) {
        result.years.push_back(static_cast<double>(period) / periodsPerYear);
    }
    for (const Scheme scheme : {Scheme::Raid5, Scheme::Raid6, Scheme::TripleParity, Scheme::Fivefold}) {
        const int driveCount = inputs.dataCount + parityCountOf(scheme);
        const Chain loss = lossChain(scheme, inputs);
        result.schemes.push_back({.scheme = scheme,
                                  .driveCount = driveCount,
                                  .usableBytes = inputs.dataCount * inputs.driveBytes,
                                  .efficiency = static_cast<double>(inputs.dataCount) / driveCount,
                                  .meanYearsToLoss = meanHoursToEnd(loss) / kHoursPerYear,
                                  .loss = chances(loss),
                                  .arrayLoss = chances(driveFailures(scheme, inputs)),
                                  .corruption = chances(corruptionChain(scheme, inputs))});
    }
    return result;
}

} // namespace fivefold
