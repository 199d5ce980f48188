#include "core/sim/classroom/bounds_lab.h"

namespace fivefold {
namespace {

StepText singletonStep(const CodeSize& size, int slack) {
    const Message title = slack < 0    ? Message::tr("The Singleton bound is broken")
                          : slack == 0 ? Message::tr("The Singleton bound is met exactly")
                                       : Message::tr("The Singleton bound holds, with {} to spare", slack);
    return {title,
            Message::compose("d = {} {} n − k + 1 = {}", size.distance,
                             std::string_view(slack < 0    ? ">"
                                              : slack == 0 ? "="
                                                           : "<"),
                             size.distance + slack),
            Message::tr("Strike the same d − 1 places out of every codeword. They all still differ, so the n − d + 1 "
                        "places that are left must be enough for k symbols of data.")};
}

StepText ballStep(const CodeSize& size, int radius, const WordCount& ball) {
    std::string terms = "1";
    for (int errors = 1; errors <= radius; ++errors) {
        const std::string values =
            size.symbolBits == 1 ? "" : "·" + std::to_string((1 << size.symbolBits) - 1) + superscript(errors);
        if (errors <= 3 || errors == radius) {
            terms += " + C(" + std::to_string(size.length) + "," + std::to_string(errors) + ")";
            terms += values;
        } else if (errors == 4) {
            terms += " + …";
        }
    }
    return {Message::tr("Count the words within {} of a codeword", radius),
            radius == 0 ? Message::compose("V = 1") : Message::compose("V = {} = {}", terms, ball.format()),
            Message::tr("For each number of errors, choose their places, and then one of the other q − 1 values for "
                        "each. The decoder must take all these words back to that codeword.")};
}

StepText packingStep(const CodeSize& size, const WordCount& ball, bool fits, bool isPerfect) {
    const int checks = size.length - size.dataCount;
    const Message title = !fits       ? Message::tr("The Hamming bound is broken")
                          : isPerfect ? Message::tr("The Hamming bound is met exactly")
                                      : Message::tr("The Hamming bound holds");
    return {title,
            Message::compose("V = {} {} qⁿ⁻ᵏ = {}{} = {}", ball.format(),
                             std::string_view(!fits       ? ">"
                                              : isPerfect ? "="
                                                          : "<"),
                             1 << size.symbolBits, superscript(checks),
                             WordCount::powerOfTwo(size.symbolBits * checks).format()),
            Message::tr("The qᵏ balls may not overlap, and there are only qⁿ words for them to share.")};
}

/// Nothing where none of the constructions that the lab knows gives such a code.
Message knownConstruction(const CodeSize& size, const DataLimits& limits) {
    if (size.dataCount == 1) {
        return Message::tr("Repetition gives one.");
    }
    if (size.distance > 2 && size.length < 1 << size.symbolBits) {
        return Message::tr("The alphabet is larger than the length, so Reed-Solomon gives one.");
    }
    if (size.dataCount <= limits.varshamov) {
        return Message::tr("The Gilbert-Varshamov argument builds one, a column of H at a time.");
    }
    return {};
}

} // namespace

BoundsReport examine(const CodeSize& size) {
    BoundsReport report;
    report.limits = dataLimits(size.symbolBits, size.length);
    const DataLimits& limits = report.limits.at(size.distance - 1);
    const int radius = (size.distance - 1) / 2;
    const WordCount ball = ballSizes(size.symbolBits, size.length).at(radius);
    const int slack = limits.singleton - size.dataCount;
    const bool fits = size.dataCount <= limits.hamming;
    const bool isPerfect =
        ball.isPowerOfTwo() && ball.ceilingLog2() == size.symbolBits * (size.length - size.dataCount);
    report.steps = {{{Message::tr("Distance {} corrects {}, or detects {}", size.distance, radius, size.distance - 1),
                      Message::compose("t = ⌊(d − 1)/2⌋ = {}", radius),
                      Message::tr("A word with t errors is still nearer to its own codeword than to any other. Fewer "
                                  "than d errors never make another codeword.")}},
                    {singletonStep(size, slack)},
                    {ballStep(size, radius, ball)},
                    {packingStep(size, ball, fits, isPerfect)}};

    const bool isRuledOut = slack < 0 || !fits;
    const Message construction = knownConstruction(size, limits);
    const Message numbers = Message::compose("n = {}, k = {}, d = {}, q = {}", size.length, size.dataCount,
                                             size.distance, 1 << size.symbolBits);
    const Message merits =
        Message::join({isPerfect && size.distance % 2 == 1 ? Message::tr("Such a code is called perfect.") : Message(),
                       slack == 0 ? Message::tr("It has maximum distance, or is MDS.") : Message()});
    if (isRuledOut) {
        report.outcome = StripeOutcome::Miscorrected;
        report.verdict = {Message::tr("No such code can exist"), numbers,
                          Message::tr("At this length and distance, these bounds allow a k of at most {}.",
                                      std::min(limits.singleton, limits.hamming))};
    } else if (!construction.empty()) {
        report.outcome = StripeOutcome::Recovered;
        report.verdict = {Message::tr("Such a code exists"), numbers, Message::join({construction, merits})};
    } else {
        report.outcome = StripeOutcome::Detected;
        report.verdict = {Message::tr("Neither bound rules it out"), numbers,
                          Message::join({Message::tr("That alone does not prove that such a code exists."), merits})};
    }
    report.facts = {{"alphabet", std::to_string(1 << size.symbolBits)},
                    {"length", std::to_string(size.length)},
                    {"data", std::to_string(size.dataCount)},
                    {"distance", std::to_string(size.distance)},
                    {"corrects", std::to_string(radius)},
                    {"singleton", slack < 0    ? "broken"
                                  : slack == 0 ? "met"
                                               : "holds"},
                    {"hamming", !fits       ? "broken"
                                : isPerfect ? "met"
                                            : "holds"},
                    {"exists", isRuledOut             ? "no"
                               : construction.empty() ? "open"
                                                      : "yes"}};
    return report;
}

} // namespace fivefold
