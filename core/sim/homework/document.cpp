#include "core/sim/homework/document.h"

namespace fivefold {
namespace {

Passage passage(Passage::Kind kind, std::string text) {
    return {kind, {{std::move(text)}}};
}

void appendAll(Document& document, const Document& more) {
    document.insert(document.end(), more.begin(), more.end());
}

Document headedStatement(int number, const Exercise& exercise, const Wording& word) {
    Document document{passage(Passage::Kind::Heading, word(Message::compose("{}. {}", number, exercise.title)))};
    appendAll(document, statementOf(exercise, word));
    return document;
}

} // namespace

Document referenceFor(std::span<const Exercise> exercises, const Wording& word) {
    const Code code(Field::of(kExerciseBits), kExerciseData);
    Document document;
    if (std::ranges::any_of(exercises, &Exercise::needsField)) {
        Passage powers{Passage::Kind::Table, {{}, {}}};
        for (int exponent = 0; exponent < code.field().order(); ++exponent) {
            powers.rows[0].push_back("g" + superscript(exponent));
            powers.rows[1].push_back(std::to_string(code.field().exp(exponent)));
        }
        const Message rules =
            Message::tr("Symbols are in GF(16). Add by XOR. Multiply by adding exponents, modulo 15:");
        document = {passage(Passage::Kind::Paragraph, word(rules)), powers};
    }
    if (std::ranges::any_of(exercises, [](const Exercise& exercise) { return exercise.stripe.has_value(); })) {
        Passage matrix{Passage::Kind::Table, std::vector<std::vector<std::string>>(1 + kParityCount)};
        for (int member = 0; member < code.memberCount(); ++member) {
            matrix.rows[0].push_back(code.name(member));
            for (int row = 0; row < kParityCount; ++row) {
                matrix.rows[row + 1].push_back(std::to_string(code.column(member)[row]));
            }
        }
        const Message caption = Message::tr(
            "The parity-check matrix H of a stripe. A data member's locator a is the second entry of its column:");
        appendAll(document, {passage(Passage::Kind::Paragraph, word(caption)), matrix});
    }
    return document;
}

Document statementOf(const Exercise& exercise, const Wording& word) {
    Document document{passage(Passage::Kind::Paragraph, word(exercise.question))};
    if (!exercise.given.empty()) {
        Passage& table = document.emplace_back(Passage{Passage::Kind::Table, {{}, {}}});
        for (const Given& given : exercise.given) {
            table.rows[0].push_back(word(given.name));
            table.rows[1].push_back(word(given.value));
        }
    }
    return document;
}

Passage workingOf(const Exercise& exercise, const Wording& word) {
    Passage steps{Passage::Kind::Steps, {}};
    for (const StepText& step : exercise.solution) {
        // Rounds of one kind share their reason, which is given once.
        const std::string reason = word(step.reason);
        const bool isRepeat =
            !steps.rows.empty() && std::ranges::any_of(steps.rows, [&](const auto& row) { return row[2] == reason; });
        steps.rows.push_back({word(step.title), word(step.formula), isRepeat ? "" : reason});
    }
    return steps;
}

Document questionSheet(const Message& title, std::span<const Exercise> exercises, const Wording& word) {
    Document document{passage(Passage::Kind::Title, word(title)),
                      passage(Passage::Kind::Blanks, word(Message::tr("Name")))};
    appendAll(document, referenceFor(exercises, word));
    for (int number = 1; const Exercise& exercise : exercises) {
        appendAll(document, headedStatement(number++, exercise, word));
        document.push_back(passage(Passage::Kind::Hint, word(exercise.hint)));
        Passage& blanks = document.emplace_back(Passage{Passage::Kind::Blanks, {{}}});
        for (const Blank& blank : exercise.blanks) {
            blanks.rows[0].push_back(word(blank.label));
        }
    }
    return document;
}

Document answerKey(const Message& title, std::span<const Exercise> exercises, const Wording& word) {
    Document document{passage(Passage::Kind::Title, word(title))};
    appendAll(document, referenceFor(exercises, word));
    for (int number = 1; const Exercise& exercise : exercises) {
        appendAll(document, headedStatement(number++, exercise, word));
        std::vector<Message> answers;
        answers.reserve(exercise.blanks.size());
        for (const Blank& blank : exercise.blanks) {
            answers.push_back(Message::compose("{}: {}", blank.label, exercise.answerTo(blank)));
        }
        appendAll(document,
                  {passage(Passage::Kind::Answers, word(Message::join(answers, "; "))), workingOf(exercise, word)});
    }
    return document;
}

} // namespace fivefold
