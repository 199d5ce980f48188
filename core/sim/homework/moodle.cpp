#include "core/sim/homework/moodle.h"

#include <fmt/format.h>

namespace fivefold {
namespace {

std::vector<std::string> valueSpellings(Symbol value) {
    const Field& field = Field::of(kExerciseBits);
    std::vector<std::string> spellings;
    for (const std::string_view pattern : {"{:X}", "0x{:X}", "0x{:02X}", "{:04b}", "{:b}", "0b{:04b}", "0b{:b}"}) {
        spellings.push_back(fmt::format(fmt::runtime(pattern), value));
    }
    std::vector<std::string> terms;
    for (int power = kExerciseBits - 1; power >= 0; --power) {
        if ((value >> power & 1) != 0) {
            terms.push_back(power == 0 ? "1" : power == 1 ? "x" : fmt::format("x^{}", power));
        }
    }
    spellings.insert(spellings.end(), {formatPolynomial(value), fmt::format("{}", fmt::join(terms, "+")),
                                       fmt::format("{}", fmt::join(terms, " + "))});
    for (const std::string_view letter : {"g", "a", "α"}) {
        spellings.emplace_back(letter);
        for (const int exponent :
             {field.log(std::max<Symbol>(value, 1)), field.log(std::max<Symbol>(value, 1)) - field.order()}) {
            spellings.insert(spellings.end(),
                             {fmt::format("{}^{}", letter, exponent), fmt::format("{}^({})", letter, exponent),
                              fmt::format("{}{}", letter, superscript(exponent))});
        }
    }
    return spellings;
}

/// Moodle compares text, whatever its case, so the usual spellings are listed. Ours decides which of them are right.
std::string clozeField(const Exercise& exercise, const Blank& blank) {
    const std::string answer = exercise.answerTo(blank);
    std::vector<std::string> others;
    if (blank.kind == Blank::Kind::Value) {
        others = valueSpellings(static_cast<Symbol>(blank.answer));
    } else if (blank.kind == Blank::Kind::Member) {
        others = {answer.substr(0, 1) + ' ' + answer.substr(1)};
    } else if (blank.kind == Blank::Kind::Binary) {
        others = {"0b" + answer, fmt::format("{}", fmt::join(answer, " "))};
    } else if (blank.answer >= 1000) {
        others = {fmt::format("{},{:03}", blank.answer / 1000, blank.answer % 1000)};
    }
    std::vector<std::string> accepted{answer};
    for (const std::string& other : others) {
        if (std::ranges::count(accepted, other) == 0 && exercise.check(blank, other).value_or(false)) {
            accepted.push_back(other);
        }
    }
    return fmt::format("{{1:SHORTANSWER:={}}}", fmt::join(accepted, "~="));
}

/// A brace in the text would otherwise open a field.
std::string withoutBraces(std::string_view html) {
    std::string safe;
    for (const char sign : html) {
        safe += sign == '{' ? "&#123;" : sign == '}' ? "&#125;" : std::string(1, sign);
    }
    return safe;
}

/// Moodle marks each field by itself, so it cannot take a pair in either order.
Message pairOrderNote() {
    return Message::tr("Name the two in their order in the table, from the left.");
}

std::string moodleHtml(std::string_view element, std::string_view html) {
    return fmt::format("    <{0} format=\"html\"><text>{1}</text></{0}>\n", element, escapeMarkup(html));
}

} // namespace

std::string moodleCategory(const std::vector<std::string>& path) {
    return fmt::format(
        "  <question type=\"category\">\n    <category><text>$course$/{}</text></category>\n  </question>\n",
        escapeMarkup(fmt::format("{}", fmt::join(path, "/"))));
}

std::string moodleQuestion(const std::string& name, const Exercise& exercise, const Wording& word) {
    std::string html =
        withoutBraces(htmlBody(referenceFor({&exercise, 1}, word)) + htmlBody(statementOf(exercise, word)));
    if (exercise.isPair) {
        html += "<p>" + withoutBraces(escapeMarkup(word(pairOrderNote()))) + "</p>\n";
    }
    for (const Blank& blank : exercise.blanks) {
        html +=
            fmt::format("<p>{}: {}</p>\n", withoutBraces(escapeMarkup(word(blank.label))), clozeField(exercise, blank));
    }
    return fmt::format("  <question type=\"cloze\">\n    <name><text>{}</text></name>\n{}{}    "
                       "<penalty>0.3333333</penalty>\n{}  </question>\n",
                       escapeMarkup(name), moodleHtml("questiontext", html),
                       moodleHtml("generalfeedback", htmlBody({workingOf(exercise, word)})),
                       moodleHtml("hint", "<p>" + escapeMarkup(word(exercise.hint)) + "</p>"));
}

std::string moodleQuiz(std::string_view questions) {
    return fmt::format("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<quiz>\n{}</quiz>\n", questions);
}

} // namespace fivefold
