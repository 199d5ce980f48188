#include "core/sim/classroom/exercise.h"

#include "core/sim/classroom/dice.h"
#include "core/sim/classroom/field_table.h"

#include <fmt/format.h>

namespace fivefold {
namespace {

constexpr int kExerciseData = 5;

/// In the order of makeExercises().
std::array<Message, kExerciseCount> exerciseHints() {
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
    explicit ExerciseMaker(int seed) : dice_(seed) {}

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
            exercise.given[member] = Message::compose("?");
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
    Exercise decoding(Message title, const Message& story, int lostCount, int wrongData, int wrongParity) {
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
        Exercise exercise = present(std::move(title), Message::join({story, given}, "\n"), stripe);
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
        for (const LabStep& step : report.steps) {
            exercise.solution.push_back(step.text);
        }
        return exercise;
    }

private:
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
            const bool isLost = hasMember(stripe.lost, static_cast<int>(exercise.given.size()));
            exercise.given.push_back(isLost ? Message::tr("lost") : Message::plain(std::to_string(value)));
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

std::string Exercise::answerTo(const Blank& blank) const {
    return blank.kind == Blank::Kind::Member ? stripe->code().name(blank.answer) : std::to_string(blank.answer);
}

std::expected<bool, SymbolParseError> Exercise::check(const Blank& blank, std::string_view text) const {
    if (blank.kind == Blank::Kind::Value) {
        const auto value = parseSymbol(Field::of(kExerciseBits), text);
        if (!value) {
            return std::unexpected(value.error());
        }
        return *value == blank.answer;
    }
    const std::optional<Role> role = Role::parse(text);
    if (!role || !role->existsWith(kExerciseData)) {
        return std::unexpected(SymbolParseError{
            SymbolParseError::Kind::NotAValue,
            Message::tr("“{}” is not a member. They are D1 to D{} and P1 to P5.", text, kExerciseData)});
    }
    return role->index(kExerciseData) == blank.answer;
}

std::vector<Exercise> makeExercises(int seed) {
    ExerciseMaker maker(seed);
    std::vector<Exercise> set{
        maker.arithmetic(),
        maker.encoding(),
        maker.syndrome(),
        maker.decoding(Message::tr("Two lost"), Message::tr("Two members are lost, and none is wrong. Rebuild them."),
                       2, 0, 0),
        maker.decoding(Message::tr("One liar"), Message::tr("One member is wrong. Find it and put it right."), 0, 1, 0),
        maker.decoding(Message::tr("Data and parity"),
                       Message::tr("One data member and one parity member are wrong. Put them right."), 0, 1, 1),
        maker.decoding(Message::tr("Lost and lying"),
                       Message::tr("One member is lost and another is wrong. Recover both."), 1, 1, 0),
        maker.decoding(Message::tr("Two liars"),
                       Message::tr("Two data members are wrong. Find them and put them right."), 0, 2, 0)};
    const auto hints = exerciseHints();
    for (std::size_t index = 0; index < set.size(); ++index) {
        set[index].hint = hints.at(index);
    }
    return set;
}

} // namespace fivefold
