#pragma once

#include "core/sim/classroom/exercise.h"

#include <functional>

// Sheets and keys, before they are put into a format.
namespace fivefold {

/// Puts a message into the reader's language.
using Wording = std::function<std::string(const Message&)>;

/// All its text is plain. Each format escapes it.
struct Passage {
    enum class Kind {
        Title,
        Heading,
        Paragraph,
        Hint,
        Table,  ///< The first row is the headings.
        Blanks, ///< The labels of the places to write in.
        Answers,
        Steps ///< A row for each: its title, formula and reason.
    };
    Kind kind = Kind::Paragraph;
    std::vector<std::vector<std::string>> rows;

    [[nodiscard]] const std::string& text() const { return rows.at(0).at(0); }
};

using Document = std::vector<Passage>;

/// The tables that the exercises need.
Document referenceFor(std::span<const Exercise> exercises, const Wording& word);
/// The question and the word that is given, without the blanks.
Document statementOf(const Exercise& exercise, const Wording& word);
Passage workingOf(const Exercise& exercise, const Wording& word);

/// It holds no answers.
Document questionSheet(const Message& title, std::span<const Exercise> exercises, const Wording& word);
Document answerKey(const Message& title, std::span<const Exercise> exercises, const Wording& word);

std::string escapeMarkup(std::string_view text);
/// For the inside of a page. It keeps to the HTML that QTextDocument and Moodle both show.
std::string htmlBody(const Document& document);
/// A whole page, which needs no other file. The document must begin with its title.
std::string htmlPage(const Document& document);

/// It needs only LaTeX's base packages.
std::string latexSource(const Document& document);

} // namespace fivefold
