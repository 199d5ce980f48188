#include "core/sim/classroom/bit_lab.h"

#include <fmt/format.h>

#include <bit>

namespace fivefold {
namespace {

std::string listPositions(Bits bits) {
    return fmt::format("{}", fmt::join(positionsIn(bits), ", "));
}

StepText checkStep(const BitWord& word, int index) {
    const Bits check = word.code().checks[index];
    std::vector<int> values;
    for (const int position : positionsIn(check)) {
        values.push_back((word.read() & bitAt(position)) != 0 ? 1 : 0);
    }
    const int sum = std::popcount(word.read() & check) % 2;
    const char name = static_cast<char>('A' + index);
    return {
        sum == 0 ? Message::tr("Check {} passes", name) : Message::tr("Check {} fails", name),
        Message::tr("bits {}:  {} = {}", listPositions(check), fmt::format("{}", fmt::join(values, " + ")), sum),
        Message::tr("The encoder gave these bits an even number of ones. An odd number of flips among them shows.")};
}

StepText hammingStep(const BitWord& word, const std::optional<Bits>& corrected) {
    const unsigned syndrome = word.code().syndrome(word.read());
    const Message sum = Message::compose("4·C + 2·B + A = 4·{} + 2·{} + {} = {}", syndrome >> 2 & 1U,
                                         syndrome >> 1 & 1U, syndrome & 1U, syndrome & 7U);
    if (!corrected) {
        return {Message::tr("An even number of bits flipped"), sum,
                Message::tr("A circle fails, but check D, over all the bits, passes. One flip cannot do that.")};
    }
    return {Message::tr("Flip bit {} back", listPositions(*corrected ^ word.read())), sum,
            (syndrome & 7U) == 0
                ? Message::tr("Only check D fails, and bit 8 is the one bit that lies in no other.")
                : Message::tr("Just one bit lies in every failing circle and in no other. The failing checks spell its "
                              "position in binary.")};
}

StepText decisionStep(const BitWord& word, const std::optional<Bits>& corrected) {
    const BinaryCode& code = word.code();
    if (corrected == word.read()) {
        return {Message::tr("This is a codeword"), Message::plain(code.format(word.read())),
                Message::tr("Every check passes. It takes {} flips to turn one codeword into another.", code.distance)};
    }
    if (word.kind == BinaryCodeKind::Parity) {
        return {Message::tr("Some bit flipped, but which?"),
                {},
                Message::tr("Flipping any one of the five would make the check pass.")};
    }
    if (code.dataCount() == 1) {
        const int ones = std::popcount(word.read());
        return {Message::tr("The majority says {}", code.dataOf(*corrected)),
                Message::tr("ones: {}; zeros: {}", ones, code.length - ones),
                Message::tr("The nearer codeword is the one that takes fewer flips to explain.")};
    }
    return hammingStep(word, corrected);
}

StepText bitVerdict(const BitWord& word, const BitReport& report) {
    const Message budget =
        Message::tr("flipped: {}; the code corrects {}", std::popcount(word.flipped), word.code().radius());
    switch (report.outcome) {
    case StripeOutcome::Clean:
        return {Message::tr("Nothing to correct"), {}, Message::tr("Click a bit in the Read row to flip it.")};
    case StripeOutcome::Recovered:
        return {Message::tr("Recovered exactly"), budget, {}};
    case StripeOutcome::Detected:
        return {Message::tr("Detected, but not corrected"), budget, {}};
    case StripeOutcome::Miscorrected:
        break;
    }
    return {report.corrected == word.read() ? Message::tr("Silently wrong: no check noticed")
                                            : Message::tr("Miscorrected: the decoder was fooled"),
            budget, Message::tr("What was read lies nearer to another codeword than to the one written.")};
}

StepText nearestCodewords(const BitWord& word) {
    const BinaryCode& code = word.code();
    std::map<int, std::vector<Message>> byDistance;
    for (unsigned data = 0; data < 1U << code.dataCount(); ++data) {
        const std::string text = code.format(code.encode(data));
        byDistance[std::popcount(code.encode(data) ^ word.read())].push_back(
            data == word.data ? Message::tr("{}← the truth", text + "  ") : Message::plain(text));
    }
    const auto& [distance, nearest] = *byDistance.begin();
    return {Message::trn("One codeword is nearest, at distance {}", "{n} codewords are nearest, at distance {}",
                         nearest.size(), distance),
            Message::join(nearest, "\n"),
            {}};
}

} // namespace

std::vector<int> positionsIn(Bits bits) {
    std::vector<int> positions;
    for (; bits != 0; bits &= bits - 1) {
        positions.push_back(std::countr_zero(bits) + 1);
    }
    return positions;
}

void BitWord::recode(BinaryCodeKind newKind) {
    kind = newKind;
    data &= (1U << code().dataCount()) - 1;
    flipped &= (1U << code().length) - 1;
}

BitReport examine(const BitWord& word) {
    const BinaryCode& code = word.code();
    BitReport report;
    std::string failing;
    for (int index = 0; index < std::ssize(code.checks); ++index) {
        report.steps.push_back({checkStep(word, index)});
        failing.append(code.syndrome(word.read()) >> index & 1U, static_cast<char>('A' + index));
    }
    report.corrected = code.decode(word.read());
    report.steps.push_back({decisionStep(word, report.corrected)});
    report.outcome = !report.corrected                    ? StripeOutcome::Detected
                     : report.corrected != word.written() ? StripeOutcome::Miscorrected
                     : word.flipped == 0                  ? StripeOutcome::Clean
                                                          : StripeOutcome::Recovered;
    report.verdict = bitVerdict(word, report);
    report.candidates = word.flipped == 0 ? StepText() : nearestCodewords(word);
    report.facts = {{"code", std::string(kBinaryCodeNames.at(static_cast<std::size_t>(word.kind)))},
                    {"outcome", outcomeName(report.outcome)},
                    {"flipped", std::to_string(std::popcount(word.flipped))},
                    {"failing", failing.empty() ? "none" : failing},
                    {"written", code.format(word.written())},
                    {"weight", std::to_string(std::popcount(word.written()))}};
    return report;
}

} // namespace fivefold
