#include "core/sim/classroom/channel_lab.h"

#include "core/codec/word.h"
#include "core/sim/codes/binary_code.h"
#include "core/sim/codes/reed_solomon.h"

#include <fmt/format.h>

#include <cmath>
#include <functional>

namespace fivefold {
namespace {

/// A word's bits in the order that they are sent, eight to a byte, lowest first.
using PackedWord = std::vector<Symbol>;

/// A code, as the channel sees it. Data is in pieces of `pieceBits`, of which a word holds `pieces`.
struct ChannelCodec {
    int symbolBits;
    int length;
    int radius;
    int pieceBits;
    int pieces;
    std::function<PackedWord(const std::vector<Symbol>&)> encode;
    /// Empty where it gives up.
    std::function<PackedWord(const PackedWord&)> decode;
    std::function<Symbol(const PackedWord&, int)> piece = [](const PackedWord& word, int at) { return word[at]; };
};

ChannelCodec binaryCodec(BinaryCodeKind kind) {
    const BinaryCode& code = BinaryCode::of(kind);
    std::vector<PackedWord> decoded(1U << code.length);
    for (Bits word = 0; word < decoded.size(); ++word) {
        if (const auto codeword = code.decode(word)) {
            decoded[word] = {static_cast<Symbol>(*codeword)};
        }
    }
    return {1,
            code.length,
            code.radius(),
            code.dataCount(),
            1,
            [&code](const std::vector<Symbol>& data) { return PackedWord{static_cast<Symbol>(code.encode(data[0]))}; },
            [decoded](const PackedWord& word) { return decoded[word[0]]; },
            [&code](const PackedWord& word, int /*at*/) { return static_cast<Symbol>(code.dataOf(word[0])); }};
}

std::vector<ChannelCodec> makeChannelCodecs() {
    const auto same = [](const PackedWord& word) { return word; };
    // The code of the smallest QR symbol at level M. Its rate is that of Fivefold with eight data members.
    const ReedSolomon qr(Field::of(8), 16, 10);
    return {{1, 8, 0, 8, 1, same, same},
            binaryCodec(BinaryCodeKind::Repetition3),
            binaryCodec(BinaryCodeKind::Parity),
            binaryCodec(BinaryCodeKind::Hamming),
            binaryCodec(BinaryCodeKind::Secded),
            {8, 8 + kParityCount, kCorrectionBudget / 2, 8, 8,
             [](const std::vector<Symbol>& data) { return encodeWord(data); },
             [](const PackedWord& word) { return decodeWord(word).value_or(DecodedWord()).codeword; }},
            {8, qr.memberCount(), qr.parityCount() / 2, 8, qr.dataCount(),
             [qr](const std::vector<Symbol>& data) { return qr.encode(data); },
             [qr](const PackedWord& word) { return qr.decode(word).codeword; }}};
}

const ChannelCodec& channelCodec(ChannelCode code) {
    static const std::vector<ChannelCodec> codecs = makeChannelCodecs();
    return codecs.at(static_cast<std::size_t>(code));
}

std::string percentText(double share) {
    return fmt::format("{:.3g}%", 100 * share);
}

StepText formulaStep(const ChannelSetup& setup, const Transmission& sent) {
    const ChannelCodec& codec = channelCodec(setup.code);
    const Message title =
        Message::tr("The formula gives {}, and this run {}",
                    percentText(expectedFailureRate(setup.code, setup.noise())), percentText(sent.failureRate()));
    if (setup.hasBursts) {
        return {
            title, Message::compose("P = 1 − Σ P(i),  i = 0 … {}", codec.radius),
            Message::tr("P(i) is the chance that i of the {} symbols are hit. Neighbours are not independent, so it "
                        "comes from following the chain of calm and burst along the word.",
                        codec.length)};
    }
    return {title,
            Message::compose("P = 1 − Σ C({0},i)·sⁱ·(1 − s){1}⁻ⁱ,  i = 0 … {2}\ns = {3}", codec.length,
                             superscript(codec.length), codec.radius,
                             percentText(chanceOfMoreErrors(setup.noise(), codec.symbolBits, 1, 0))),
            Message::tr("A symbol is hit with the chance s. A word fails when more are hit than the code corrects.")};
}

std::vector<LabStep> channelSteps(const ChannelSetup& setup, const Transmission& sent) {
    const ChannelCodec& codec = channelCodec(setup.code);
    const int wordBits = codec.symbolBits * codec.length;
    const int dataBits = codec.pieceBits * codec.pieces;
    return {
        {{Message::tr("Encode the picture"),
          Message::tr("words: {}; bits in each: {}, of which data: {}", sent.words, wordBits, dataBits),
          Message::tr("The code's rate is {}. In a word of {} symbols it corrects {}.",
                      percentText(static_cast<double>(dataBits) / wordBits), codec.length, codec.radius)}},
        {{Message::tr("Send it through the noise"),
          Message::tr("bits flipped: {}; words hit: {}", sent.flippedBits, sent.damagedWords),
          setup.hasBursts ? Message::tr("Within a burst, half of the bits flip. Between bursts, none does.")
                          : Message::tr("Each bit flips with the same chance, whatever its neighbours do.")}},
        {{Message::tr("Decode each word"),
          Message::tr("corrected: {}; refused: {}; wrong unnoticed: {}",
                      sent.damagedWords - sent.refusedWords - sent.fooledWords, sent.refusedWords, sent.fooledWords),
          Message::tr("A refused word is shown as it arrived.")}},
        {formulaStep(setup, sent)}};
}

} // namespace

Message nameOf(ChannelCode code) {
    const std::array names{Message::tr("No code"),
                           BinaryCode::of(BinaryCodeKind::Repetition3).name,
                           BinaryCode::of(BinaryCodeKind::Parity).name,
                           BinaryCode::of(BinaryCodeKind::Hamming).name,
                           BinaryCode::of(BinaryCodeKind::Secded).name,
                           Message::tr("Fivefold(13,8)"),
                           Message::tr("RS(26,16)")};
    return names.at(static_cast<std::size_t>(code));
}

double expectedFailureRate(ChannelCode code, const Noise& noise) {
    const ChannelCodec& codec = channelCodec(code);
    return chanceOfMoreErrors(noise, codec.symbolBits, codec.length, codec.radius);
}

Transmission transmit(ChannelCode code, std::span<const std::uint8_t> bytes, const Noise& noise, std::uint64_t seed) {
    const ChannelCodec& codec = channelCodec(code);
    const std::size_t wordBits = codec.symbolBits * codec.length;
    const std::size_t dataBits = codec.pieceBits * codec.pieces;
    Transmission sent{.received = {bytes.begin(), bytes.end()}, .words = (8 * bytes.size() + dataBits - 1) / dataBits};
    sent.received.resize((sent.words * dataBits + 7) / 8);
    sent.decoded = sent.received;
    std::mt19937_64 random(seed);
    const std::vector<std::size_t> flips = drawFlips(noise, sent.words * wordBits, random);
    sent.flippedBits = flips.size();
    std::vector<Symbol> data(codec.pieces);
    // A word that the noise misses decodes to itself, so only the others are worked on.
    for (std::size_t next = 0; next < flips.size(); ++sent.damagedWords) {
        const std::size_t index = flips[next] / wordBits;
        const auto startOf = [&](int piece) { return index * dataBits + piece * codec.pieceBits; };
        for (int piece = 0; piece < codec.pieces; ++piece) {
            data[piece] = static_cast<Symbol>(sent.decoded[startOf(piece) / 8] >> startOf(piece) % 8 &
                                              ((1 << codec.pieceBits) - 1));
        }
        const PackedWord written = codec.encode(data);
        PackedWord read = written;
        for (; next < flips.size() && flips[next] / wordBits == index; ++next) {
            read[flips[next] % wordBits / 8] ^= static_cast<Symbol>(1 << flips[next] % wordBits % 8);
        }
        const PackedWord decoded = codec.decode(read);
        sent.refusedWords += decoded.empty() ? 1 : 0;
        sent.fooledWords += !decoded.empty() && decoded != written ? 1 : 0;
        for (int piece = 0; piece < codec.pieces; ++piece) {
            const auto errorIn = [&](const PackedWord& word) {
                return static_cast<std::uint8_t>((codec.piece(word, piece) ^ data[piece]) << startOf(piece) % 8);
            };
            sent.received[startOf(piece) / 8] ^= errorIn(read);
            sent.decoded[startOf(piece) / 8] ^= errorIn(decoded.empty() ? read : decoded);
        }
    }
    sent.received.resize(bytes.size());
    sent.decoded.resize(bytes.size());
    for (std::size_t at = 0; at < bytes.size(); ++at) {
        sent.wrongBytes += sent.decoded[at] != bytes[at] ? 1 : 0;
    }
    return sent;
}

ChannelReport examine(const ChannelSetup& setup, std::span<const std::uint8_t> bytes) {
    ChannelReport report;
    for (std::size_t code = 0; code < kChannelCodeNames.size(); ++code) {
        report.transmissions.push_back(transmit(static_cast<ChannelCode>(code), bytes, setup.noise(), setup.seed));
    }
    const Transmission& sent = report.transmissions.at(static_cast<std::size_t>(setup.code));
    report.steps = channelSteps(setup, sent);
    report.outcome = sent.fooledWords > 0    ? StripeOutcome::Miscorrected
                     : sent.refusedWords > 0 ? StripeOutcome::Detected
                     : sent.damagedWords > 0 ? StripeOutcome::Recovered
                                             : StripeOutcome::Clean;
    report.verdict.title = sent.wrongBytes == 0 ? Message::tr("The picture arrives whole")
                                                : Message::trn("{n} of {} bytes is wrong", "{n} of {} bytes are wrong",
                                                               sent.wrongBytes, bytes.size());
    const auto best = std::ranges::min_element(report.transmissions, {}, &Transmission::wrongBytes);
    report.facts = {{"code", std::string(kChannelCodeNames.at(static_cast<std::size_t>(setup.code)))},
                    {"noise", setup.hasBursts ? "burst" : "random"},
                    {"flips", std::to_string(setup.flips)},
                    {"burst bits", std::to_string(setup.burstBits)},
                    {"outcome", outcomeName(report.outcome)},
                    {"picture", sent.wrongBytes == 0 ? "whole" : "damaged"},
                    {"best", std::string(kChannelCodeNames.at(best - report.transmissions.begin()))}};
    return report;
}

std::vector<ErrorCurve> sweepNoise(const ChannelSetup& setup, std::span<const std::uint8_t> bytes) {
    std::vector<ErrorCurve> curves(kChannelCodeNames.size());
    for (std::size_t index = 0; index < curves.size(); ++index) {
        const auto code = static_cast<ChannelCode>(index);
        Noise noise = setup.noise();
        constexpr int formulaSteps = 40;
        for (int step = 0; step <= formulaSteps; ++step) {
            noise.flipChance = std::pow(kMostFlips, static_cast<double>(step) / formulaSteps) / kFlipScale;
            curves[index].formula.emplace_back(noise.flipChance, expectedFailureRate(code, noise));
        }
        for (const int flips : {1, 3, 10, 30, 100, 300, 1000}) {
            noise.flipChance = static_cast<double>(flips) / kFlipScale;
            if (const double rate = transmit(code, bytes, noise, setup.seed).failureRate(); rate > 0) {
                curves[index].simulated.emplace_back(noise.flipChance, rate);
            }
        }
    }
    return curves;
}

} // namespace fivefold
