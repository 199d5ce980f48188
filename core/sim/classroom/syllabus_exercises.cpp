#include "core/sim/classroom/syllabus_exercises.h"

#include "core/sim/classroom/bit_lab.h"
#include "core/sim/classroom/bounds_lab.h"
#include "core/sim/codes/reed_solomon_steps.h"

#include <fmt/format.h>

#include <bit>

namespace fivefold {
namespace {

std::vector<StepText> textsOf(const auto& steps) {
    std::vector<StepText> texts;
    texts.reserve(steps.size());
    for (const auto& step : steps) {
        texts.push_back(step.text);
    }
    return texts;
}

std::vector<Given> givenSymbols(const ReedSolomon& code, const std::vector<Symbol>& word) {
    std::vector<Given> given;
    given.reserve(word.size());
    for (int member = 0; member < code.memberCount(); ++member) {
        given.push_back(
            {Message::plain(code.name(member)), Message::compose("{}", word[member]), member >= code.dataCount()});
    }
    return given;
}

std::vector<Symbol> randomCodeword(const ReedSolomon& code, Dice& dice) {
    std::vector<Symbol> data(code.dataCount());
    std::ranges::generate(data, [&] { return dice.nonZero(code.field()); });
    return code.encode(data);
}

} // namespace

Exercise parityExercise(Dice& dice) {
    constexpr int sentBits = 4;
    const int sent = dice.below(1 << sentBits);
    std::vector<std::string> triples;
    std::vector<std::string> votes;
    for (int bit = sentBits - 1; bit >= 0; --bit) {
        const int flip = 1 << dice.below(4) >> 1;
        triples.push_back(fmt::format("{:03b}", (sent >> bit & 1) * 7 ^ flip));
        votes.push_back(fmt::format("{} → {}", triples.back(), sent >> bit & 1));
    }
    const int ones = std::popcount(static_cast<unsigned>(sent));
    return {.title = Message::tr("Repetition and parity"),
            .question = Message::tr("Four bits were each sent three times, and {} arrived. Decode them. Then give the "
                                    "one bit that would make their parity even.",
                                    fmt::format("{}", fmt::join(triples, " "))),
            .hint = Message::tr("Take the majority of each three. The parity bit is the XOR of the four results."),
            .needsField = false,
            .blanks = {{Message::tr("The four bits"), Blank::Kind::Binary, sent, sentBits},
                       {Message::tr("Parity bit"), Blank::Kind::Binary, ones % 2, 1}},
            .solution = {
                {Message::tr("Take each majority"), Message::plain(fmt::format("{}", fmt::join(votes, ",  "))), {}},
                {Message::tr("Count the ones"), Message::tr("{} modulo 2 = {}", ones, ones % 2), {}}}};
}

Exercise hammingExercise(Dice& dice) {
    const auto data = static_cast<unsigned>(dice.below(16));
    const int position = 1 + dice.below(7);
    const BitWord word{BinaryCodeKind::Hamming, data, bitAt(position)};
    Exercise exercise{.title = word.code().name,
                      .question = Message::tr(
                          "One bit of this word has flipped. Check A covers the positions 1, 3, 5 and 7, B covers "
                          "2, 3, 6 and 7, and C covers 4 to 7. Each had even parity. Find the flipped bit, and "
                          "the data that was sent in the positions 3, 5, 6 and 7."),
                      .hint = Message::tr("Count 1 for A, 2 for B and 4 for C, and add up the checks that fail."),
                      .needsField = false,
                      .blanks = {{Message::tr("Flipped position"), Blank::Kind::Count, position},
                                 {Message::tr("The four data bits"), Blank::Kind::Binary, static_cast<int>(data), 4}},
                      .solution = textsOf(examine(word).steps)};
    for (int at = 1; const char bit : word.code().format(word.read())) {
        exercise.given.push_back(
            {Message::compose("{}", at), Message::compose("{}", bit), !hasMember(word.code().dataPositions, at)});
        ++at;
    }
    exercise.solution.push_back(
        {Message::tr("Read off the data"),
         Message::compose("{} → {}", word.code().format(word.written()), fmt::format("{:04b}", data)),
         {}});
    return exercise;
}

Exercise boundsExercise(Dice& dice) {
    const int symbolBits = 1 + dice.below(3);
    const int length = 9 + dice.below(32);
    const int distance = 3 + dice.below(4);
    const DataLimits limits = dataLimits(symbolBits, length).at(distance - 1);
    const int radius = (distance - 1) / 2;
    const std::string ball = ballSizes(symbolBits, length).at(radius).format();
    const std::vector<StepText> steps = textsOf(examine(CodeSize{symbolBits, length, limits.hamming, distance}).steps);
    const int checks = length - limits.hamming;
    return {
        .title = Message::tr("Distance and bounds"),
        .question = Message::tr("A code over q = {} symbols has length n = {} and distance d = {}. How many errors t "
                                "does it correct, and how many words V lie within t of a codeword? What is the "
                                "largest k that each bound allows?",
                                1 << symbolBits, length, distance),
        .hint = Message::tr("V adds up C(n,i)·(q − 1)ⁱ for i from 0 to t. Hamming asks that V ≤ qⁿ⁻ᵏ, and Singleton "
                            "that d ≤ n − k + 1."),
        .needsField = false,
        .blanks = {{Message::compose("t"), Blank::Kind::Count, radius},
                   {Message::compose("V"), Blank::Kind::Count, std::stoi(ball)},
                   {Message::tr("k by Hamming"), Blank::Kind::Count, limits.hamming},
                   {Message::tr("k by Singleton"), Blank::Kind::Count, limits.singleton}},
        .solution = {
            steps.at(0),
            steps.at(2),
            {Message::tr("The Hamming bound"),
             Message::compose("{0}{1} < {2} ≤ {0}{3}  →  k ≤ {4} − {5} = {6}", 1 << symbolBits, superscript(checks - 1),
                              ball, superscript(checks), length, checks, limits.hamming),
             steps.at(3).reason},
            {Message::tr("The Singleton bound"),
             Message::compose("k ≤ {} − {} + 1 = {}", length, distance, limits.singleton), steps.at(1).reason}}};
}

Exercise reedSolomonEncodingExercise(Dice& dice) {
    const ReedSolomon code(Field::of(kExerciseBits), 3, 3);
    const std::vector<Symbol> word = randomCodeword(code, dice);
    Exercise exercise{
        .title = Message::tr("Reed-Solomon: encode"),
        .question = Message::tr("A Reed-Solomon word is a polynomial, highest power first, with the roots g⁰, g¹ and "
                                "g². Work out the three parities of this one."),
        .hint =
            Message::tr("Multiply out G(x) = (x + g⁰)(x + g¹)(x + g²). Divide D1·x⁵ + D2·x⁴ + D3·x³ by it, and keep "
                        "the remainder."),
        .given = givenSymbols(code, word),
        .solution = textsOf(describeEncoding(code, std::span(word).first(code.dataCount()), Notation::Decimal, true))};
    for (int member = code.dataCount(); member < code.memberCount(); ++member) {
        exercise.given[member].value = Message::compose("?");
        exercise.blanks.push_back({.label = Message::plain(code.name(member)), .answer = word[member]});
    }
    return exercise;
}

Exercise reedSolomonDecodingExercise(Dice& dice) {
    const ReedSolomon code(Field::of(kExerciseBits), 5, 4);
    const std::vector<Symbol> written = randomCodeword(code, dice);
    std::vector<Symbol> read = written;
    std::vector<Blank> blanks;
    for (const int member : dice.members(2, code.dataCount())) {
        read[member] ^= dice.nonZero(code.field());
        blanks.push_back({blanks.empty() ? Message::tr("Left-hand one") : Message::tr("Right-hand one"),
                          Blank::Kind::Member, member});
        blanks.push_back({.label = Message::tr("Its true value"), .answer = written[member]});
    }
    const ReedSolomonDecoding decoding = code.decode(read, {}, true);
    return {
        .title = Message::tr("Reed-Solomon: decode"),
        .question = Message::tr("Two data symbols of this Reed-Solomon word are wrong. D1 stands at x⁸ and P4 at x⁰. "
                                "At g⁰ to g³, the word gives the syndromes S₀ to S₃ = ({}). Put it right.",
                                fmt::format("{}", fmt::join(decoding.syndromes, ", "))),
        .hint =
            Message::tr("Find Λ(x) = 1 + Λ₁x + Λ₂x² with Sⱼ = Λ₁Sⱼ₋₁ + Λ₂Sⱼ₋₂. The symbol at xⁱ is wrong if Λ(1/X) = "
                        "0 for X = gⁱ, and its error is X·Ω(1/X)/Λ₁, where Ω(x) = S₀ + (S₁ + Λ₁S₀)x."),
        .given = givenSymbols(code, read),
        .blanks = blanks,
        .isPair = true,
        .solution = textsOf(describeDecoding(code, decoding, {}))};
}

} // namespace fivefold
