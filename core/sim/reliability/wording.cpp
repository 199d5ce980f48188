#include "core/field/notation.h"
#include "core/sim/reliability/forecast.h"

#include <fmt/format.h>

#include <cmath>

namespace fivefold {
namespace {

/// To two significant digits.
Message formatLargeNumber(double value) {
    if (value < 9.95) {
        return Message::plain(fmt::format("{:.2g}", value));
    }
    const double unit = std::pow(10, std::floor(std::log10(value)) - 1);
    const double rounded = std::round(value / unit) * unit;
    if (rounded < 1e3) {
        return Message::plain(fmt::format("{:.0f}", rounded));
    }
    if (rounded < 1e6) {
        return Message::plain(fmt::format("{:.0f},{:03.0f}", std::floor(rounded / 1e3), std::fmod(rounded, 1e3)));
    }
    for (const auto& [size, words] :
         {std::pair(1e6, Message::tr("{number} million")), std::pair(1e9, Message::tr("{number} billion")),
          std::pair(1e12, Message::tr("{number} trillion"))}) {
        if (rounded < size * 1e3) {
            return words.with("number", fmt::format("{:.3g}", rounded / size));
        }
    }
    const int exponent = static_cast<int>(std::floor(std::log10(rounded) + 1e-9));
    return Message::plain(fmt::format("{:.1f} × 10{}", rounded / std::pow(10, exponent), superscript(exponent)));
}

} // namespace

std::vector<Message> reliabilityAssumptions() {
    return {
        Message::tr("Drives fail one by one at a constant rate, and also together. An accident to a shelf destroys "
                    "every drive on it, and a bad batch kills each drive of the array with some chance, all at once. "
                    "Fire, theft and mistakes are left out, so no figure here is a reason to skip a backup."),
        Message::tr("A failed drive is replaced at once, and one full drive is rebuilt at a time."),
        Message::tr("Data loss means that more drives are lost than the scheme tolerates, or that a sector is "
                    "unreadable in a rebuild "
                    "with no tolerance left. Two bad sectors at the same offset on different drives are left out."),
        Message::tr("Corruption means that a drive silently changed a block and too few checks are left to put it "
                    "right. With checksums the read then fails, and without them it may return wrong data. A wrong "
                    "block waits for the next scrub. Every scheme is credited with all that its parity allows, so RAID "
                    "6 corrects one wrong block while it is whole."),
        Message::tr("Fivefold is credited with its guarantee only, though it survives many losses of five: lost + 2 × "
                    "wrong ≤ 4, or lost + wrong ≤ 4 with checksums. RAID-Z3 has three parities and checksums, so lost "
                    "+ wrong ≤ 3. Reed-Solomon has five parities and no checksums, so lost + 2 × wrong ≤ 5."),
    };
}

std::vector<Message> reliabilitySources() {
    return {
        Message::tr("Failures, 1.57% a year: Backblaze's fleet in 2024, as given in its Drive Stats for Q3 2025."),
        Message::tr(
            "Unreadable sectors, 1 in 10¹⁵ bits: the upper limit in Seagate's product manual for the ST35000414SS."),
        Message::tr(
            "Wrong blocks, 0.08 a drive-year: 400,000 checksum mismatches on 1.53 million drives in 41 months, from "
            "Bairavasundaram and others, “An Analysis of Data Corruption in the Storage Stack”, FAST 2008. It is a "
            "rough "
            "average: they found that mismatches come in clusters."),
        Message::tr("Drive size, rebuild speed and scrub interval are examples. Use your own."),
        Message::tr(
            "The figures for shelves and bad batches are examples too, not measurements. They decide the result for "
            "the stronger schemes, so use your own, or set both rates to zero to compare the codes alone."),
    };
}

Message formatChance(double chance) {
    if (chance < 1e-300) {
        return Message::tr("none");
    }
    if (chance >= 0.995) {
        return Message::tr("over 99%");
    }
    return chance >= 0.01 ? Message::tr("{}%", fmt::format("{:.2g}", 100 * chance))
                          : Message::tr("1 in {}", formatLargeNumber(1 / chance));
}

Message formatDriveBytes(double bytes) {
    const std::array units{Message::tr("kB"), Message::tr("MB"), Message::tr("GB"),
                           Message::tr("TB"), Message::tr("PB"), Message::tr("EB")};
    std::size_t unit = 0;
    double amount = bytes / 1000;
    for (; amount >= 999.5 && unit + 1 < units.size(); ++unit) {
        amount /= 1000;
    }
    return Message::compose("{} {}", fmt::format("{:.3g}", amount), units.at(unit));
}

Message formatUsable(const SchemeForecast& scheme) {
    return Message::tr("{} ({}%)", formatDriveBytes(scheme.usableBytes),
                       fmt::format("{:.0f}", 100 * scheme.efficiency));
}

Message formatYears(double years) {
    return years > 1e300 ? Message::tr("never") : Message::tr("{} years", formatLargeNumber(years));
}

} // namespace fivefold
