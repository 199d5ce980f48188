#include "core/sim/reliability/shape_forecast.h"

#include "core/sim/reliability/forecast.h"

#include <cmath>

namespace fivefold {
namespace {

/// A chance above this, from independent faults alone, is worth more parity.
constexpr double kTolerableChance = 1e-4;
constexpr int kMostWiseDataCount = 254;

ShapeForecast chancesOf(int dataCount, std::uint64_t memberBytes, bool hasChecksums) {
    const ReliabilityInputs inputs{
        .dataCount = dataCount,
        .driveBytes = std::clamp(static_cast<double>(memberBytes), kDriveBytesRange.least, kDriveBytesRange.most)};
    const Forecast all = forecast(inputs).value();
    const SchemeForecast& ours = all.of(hasChecksums ? "fivefold_checksums" : "fivefold");
    return {inputs.years, ours.independent.lossOrCorruption.back(), ours.overall.lossOrCorruption.back()};
}

/// The fewest arrays that would do. Shelves and batches are left out, since what they cost depends on the wiring.
Message adviceOn(int dataCount, std::uint64_t memberBytes, bool hasChecksums, double chance) {
    Message advice;
    for (int count = 2; dataCount / count >= 8 && chance > kTolerableChance; count *= 2) {
        const int width = (dataCount + count - 1) / count;
        const double ofAny = -std::expm1(count * std::log1p(-chancesOf(width, memberBytes, hasChecksums).independent));
        if (ofAny < chance) {
            advice = Message::tr(
                "Five parities are thin cover for {} data members, and several narrower arrays would be wiser. With {} "
                "arrays of {} + 5, which take {} more drives, the chance from drives that fail one by one would fall "
                "from {} to {}.",
                dataCount, count, width, count * (width + kParityCount) - dataCount - kParityCount,
                formatChance(chance), formatChance(ofAny));
        }
        if (ofAny <= kTolerableChance) {
            break;
        }
    }
    // Small members rebuild so fast that only faults which come together count.
    if (advice.empty() && dataCount > kMostWiseDataCount) {
        return Message::tr(
            "Five parities are thin cover for {} data members, and several narrower arrays would be wiser. "
            "Any five drives that fail together can cost all of this array's data, and would cost at most one narrower "
            "array's.",
            dataCount);
    }
    return advice;
}

} // namespace

ShapeForecast forecastShape(int dataCount, std::uint64_t memberBytes, bool hasChecksums) {
    ShapeForecast shape = chancesOf(dataCount, memberBytes, hasChecksums);
    shape.summary = Message::tr(
        "Forecast, for drives of {} at the planner's usual rates: the chance of loss or corruption in {} years is {} "
        "from drives that fail one by one, and {} with shelves and bad batches.",
        Message::size(memberBytes), shape.years, formatChance(shape.independent), formatChance(shape.overall));
    shape.advice = adviceOn(dataCount, memberBytes, hasChecksums, shape.independent);
    return shape;
}

} // namespace fivefold
