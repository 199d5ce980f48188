#include "core/sim/classroom/exercise.h"

#include "core/sim/classroom/dice.h"
#include "core/sim/classroom/field_table.h"
#include "core/sim/classroom/syllabus_exercises.h"

#include <fmt/format.h>

namespace fivefold {
namespace {

/// For the exercises on our code, in the order of kExerciseTopics.
std::vector<Message> exerciseHints() {
    return {Message::tr("Add by XOR. To multiply or divide, write both as powers of g, and add or subtract the "
                        "exponents modulo 15."),
            Message::tr("For each row of H, multiply the data values by the entries under their names, and add the "
                        "products by XOR."),
            Message::tr("Do as in encoding, but add in that row's parity value too."),
            Message::tr("Members with the locators u and v have the values (s₁v + s₂)/(u + v), and s₁ plus that."),
            Message::tr("The locator is s₂/s₁, and the error is s₁. Add the error to what was read."),
            Message::tr(
                "Try s₂/s₁ and s₄/s₃ as the locator. A multiple of the right column matches s in all places but one."),
            Message::tr("With the member at u lost, the liar's locator is v = (s₃ + u·s₂)/(s₂ + u·s₁), and its error "
                        "is (s₁u + s₂)/(u + "
                        "v)."),
            Message::tr("The locators are the roots of ζ² + σ₁ζ + σ₂, where σ₁ = (s₂s₃ + s₁s₄)/D, σ₂ = (s₂s₄ + s₃²)/D "
                        "and D = s₂² + s₁s₃.")};
}

class ExerciseMaker {
public:
    explicit ExerciseMaker(std::uint64_t seed) : dice_(seed) {}

    Exercise make(int topic) {
        static const std::vector<Message> hints = exerciseHints();
        if (topic >= std::ssize(hints)) {
            constexpr std::array others{parityExercise, hammingExercise, boundsExercise, reedSolomonEncodingExercise,
                                        reedSolomonDecodingExercise};
            return others.at(topic - hints.size())(dice_);
        }
        Exercise exercise = topic == 0   ? arithmetic()
                            : topic == 1 ? encoding()
                            : topic == 2 ? syndrome()
                                         : decoding(topic - 3);
        exercise.hint = hints.at(topic);
        return exercise;
    }

private:
    /// Damage for the student to undo.
    struct Story {
        Message title;
        Message text;
        int lostCount;
        int wrongData;
        int wrongParity;
    };

    static Story storyAt(int index) {
        const std::array<Story, 5> stories{
            {{Message::tr("Two lost"), Message::tr("Two members are lost, and none is wrong. Rebuild them."), 2, 0, 0},
             {Message::tr("One liar"), Message::tr("One member is wrong. Find it and put it right."), 0, 1, 0},
             {Message::tr("Data and parity"),
              Message::tr("One data member and one parity member are wrong. Put them right."), 0, 1, 1},
             {Message::tr("Lost and lying"), Message::tr("One member is lost and another is wrong. Recover both."), 1,
              1, 0},
             {Message::tr("Two liars"), Message::tr("Two data members are wrong. Find them and put them right."), 0, 2,
              0}}};
        return stories.at(index);
    }

    Exercise arithmetic() {
        const auto a = static_cast<Symbol>(3 + dice_.below(13));
        const auto b = static_cast<Symbol>(3 + dice_.below(13));
        Exercise exercise{.title = Message::tr("Arithmetic"),
                          .question = Message::tr("Add, multiply and divide {} and {}.", a, b),
                          .blanks = {{.label = Message::compose("{} + {}", a, b), .answer = a ^ b},
                                     {.label = Message::compose("{} × {}", a, b), .answer = field_.multiply(a, b)},
                                     {.label = Message::compose("{} / {}", a, b), .answer = field_.divide(a, b)}}};
        const auto power = [&](int value) { return formatSymbol(field_, static_cast<Symbol>(value), Notation::Power); };
        exercise.solution = {workThrough({kExerciseBits, FieldTopic::Addition, a, b}, Notation::Decimal).front(),
                             {Message::compose("{} × {} = {}", a, b, field_.multiply(a, b)),
                              Message::compose("{} × {} = {}", power(a), power(b), power(field_.multiply(a, b))),
                              Message::tr("Add the exponents, modulo 15.")},
                             {Message::compose("{} / {} = {}", a, b, field_.divide(a, b)),
                              Message::compose("{} / {} = {}", power(a), power(b), power(field_.divide(a, b))),
                              Message::tr("Subtract them, modulo 15.")}};
        return exercise;
    }

    Exercise encoding() {
        Exercise exercise =
            present(Message::tr("Encode"), Message::tr("Work out the five parities of this stripe."), damaged({}, {}));
        const std::vector<Symbol> word = exercise.stripe->written();
        for (int row = 0; row < kParityCount; ++row) {
            const int member = code_.parity(row + 1);
            exercise.given[member].value = Message::compose("?");
            exercise.blanks.push_back({.label = Message::plain(code_.name(member)), .answer = word[member]});
            exercise.solution.push_back(rowSum(code_.name(member), row, std::span(word).first(kExerciseData)));
        }
        return exercise;
    }

    Exercise syndrome() {
        Exercise exercise = present(Message::tr("Syndrome"),
                                    Message::tr("This stripe has just been read. Work out its syndrome, s = H·r."),
                                    damaged({}, dice_.members(1, kExerciseData)));
        const std::vector<Symbol> word = exercise.stripe->read();
        for (int row = 0; row < kParityCount; ++row) {
            const std::string label = "s" + subscript(row + 1);
            exercise.blanks.push_back({.label = Message::plain(label), .answer = code_.syndrome(word)[row]});
            exercise.solution.push_back(rowSum(label, row, word));
        }
        return exercise;
    }

    /// Asks for every wrong member, and the true value of each member that is lost or wrong.
    Exercise decoding(int storyIndex) {
        const auto [title, story, lostCount, wrongData, wrongParity] = storyAt(storyIndex);
        const MemberSet lost = dice_.members(lostCount, kExerciseData);
        MemberSet wrong = dice_.members(wrongData, kExerciseData, lost);
        for (const int row : dice_.members(wrongParity, kParityCount)) {
            wrong.push_back(kExerciseData + row);
        }
        const Stripe stripe = damaged(lost, wrong);
        const StripeReport report = examine(stripe);
        const std::string values = fmt::format("{}", fmt::join(report.syndrome, ", "));
        const Message given = lost.empty() ? Message::tr("The syndrome is s = ({}).", values)
                                           : Message::tr("With what is lost counted as zero, s = ({}).", values);
        Exercise exercise = present(title, Message::join({story, given}, "\n"), stripe);
        for (const int member : lost) {
            exercise.blanks.push_back(
                {.label = Message::plain(code_.name(member)), .answer = report.corrected[member]});
        }
        for (const int member : wrong) {
            const Message label = wrong.size() == 1    ? Message::tr("Wrong member")
                                  : member == wrong[0] ? Message::tr("Left-hand one")
                                                       : Message::tr("Right-hand one");
            exercise.blanks.push_back({label, Blank::Kind::Member, member});
            exercise.blanks.push_back({.label = Message::tr("Its true value"), .answer = report.corrected[member]});
        }
        exercise.isPair = wrong.size() == 2;
        exercise.solution = workedDecoding(stripe, report, wrong);
        return exercise;
    }

    /// The decoder's steps, with the arithmetic that it does not show.
    [[nodiscard]] std::vector<StepText> workedDecoding(const Stripe& stripe, const StripeReport& report,
                                                       const MemberSet& wrong) const {
        const std::vector<Symbol>& s = report.syndrome;
        const std::vector<Symbol> read = corrected(stripe.read(), stripe.lost, {});
        const MemberSet faulty = unite(stripe.lost, wrong);
        std::vector<StepText> steps;
        std::ranges::transform(report.steps, std::back_inserter(steps), &LabStep::text);
        if (!stripe.lost.empty()) {
            const Symbol u = code_.locator(faulty[0]);
            const Symbol v = code_.locator(faulty[1]);
            const int first = read[faulty[0]] ^ report.corrected[faulty[0]];
            steps.at(steps.size() - 2).formula = Message::compose(
                "e({0}) = (s₁·{3} + s₂)/({2} + {3}) = ({4}·{3} + {5})/{6} = {7}\ne({1}) = s₁ + {7} = {8}",
                code_.name(faulty[0]), code_.name(faulty[1]), u, v, s[0], s[1], u ^ v, first, s[0] ^ first);
        } else if (wrong.size() == 2 && code_.isData(wrong[1])) {
            const auto cross = [&](int a, int b, int c, int d) {
                return fmt::format("{}·{} + {}·{} = {}", s[a], s[b], s[c], s[d],
                                   field_.multiply(s[a], s[b]) ^ field_.multiply(s[c], s[d]));
            };
            steps.insert(steps.begin() + 2, {Message::tr("Multiply out"),
                                             Message::compose("s₂² + s₁s₃ = {}\ns₂s₃ + s₁s₄ = {}\ns₂s₄ + s₃² = {}",
                                                              cross(1, 1, 0, 2), cross(1, 2, 0, 3), cross(1, 3, 2, 2)),
                                             {}});
        }
        std::vector<Message> sums;
        for (const int member : faulty) {
            sums.push_back(Message::compose("{} = {} + {} = {}", code_.name(member), read[member],
                                            read[member] ^ report.corrected[member], report.corrected[member]));
        }
        steps.push_back({Message::tr("Add each error to what was read"), Message::join(sums, ",  "), {}});
        return steps;
    }

    Stripe damaged(const MemberSet& lost, const MemberSet& wrong) {
        Stripe stripe{.fieldBits = kExerciseBits, .data = std::vector<Symbol>(kExerciseData), .lost = lost};
        std::ranges::generate(stripe.data, [&] { return dice_.nonZero(field_); });
        for (const int member : wrong) {
            stripe.errors[member] = dice_.nonZero(field_);
        }
        return stripe;
    }

    static Exercise present(Message title, Message question, const Stripe& stripe) {
        Exercise exercise{.title = std::move(title), .question = std::move(question), .stripe = stripe};
        for (const Symbol value : stripe.read()) {
            const int member = static_cast<int>(exercise.given.size());
            const bool isLost = hasMember(stripe.lost, member);
            exercise.given.push_back({Message::plain(stripe.code().name(member)),
                                      isLost ? Message::tr("lost") : Message::compose("{}", value),
                                      member >= kExerciseData, isLost});
        }
        return exercise;
    }

    [[nodiscard]] StepText rowSum(const std::string& label, int row, std::span<const Symbol> word) const {
        std::vector<Symbol> padded(word.begin(), word.end());
        padded.resize(code_.memberCount());
        return {Message::compose("{} = {}", label, code_.syndrome(padded)[row]),
                Message::plain(workRow(code_, row, word)),
                {}};
    }

    const Field& field_ = Field::of(kExerciseBits);
    Code code_{field_, kExerciseData};
    Dice dice_;
};

} // namespace

std::vector<Exercise> makeExercises(int seed) {
    ExerciseMaker maker(seed);
    std::vector<Exercise> set;
    set.reserve(kExerciseCount);
    for (int topic = 0; topic < kExerciseCount; ++topic) {
        set.push_back(maker.make(topic));
    }
    return set;
}

Exercise makeExercise(int topic, std::uint64_t seed) {
    return ExerciseMaker(seed).make(topic);
}

} // namespace fivefold
