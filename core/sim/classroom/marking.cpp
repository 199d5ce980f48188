#include "core/sim/classroom/exercise.h"
#include "core/sim/classroom/spelling.h"

#include <fmt/format.h>

namespace fivefold {
namespace {

int givenDataCount(const Exercise& exercise) {
    return static_cast<int>(std::ranges::count(exercise.given, false, &Given::isParity));
}

template <typename Value>
std::expected<bool, SymbolParseError> equals(const std::expected<Value, SymbolParseError>& read, const Value& answer) {
    if (!read) {
        return std::unexpected(read.error());
    }
    return *read == answer;
}

std::expected<bool, SymbolParseError> checkValue(std::string_view text, Symbol answer) {
    const Field& field = Field::of(kExerciseBits);
    const auto value = readSymbol(field, text);
    // The sheet is in decimal, so 10 is ten. But one who meant it as binary, and was right, is not told otherwise.
    if (value && *value != answer && readSymbol(field, text, Notation::Binary) == answer) {
        return std::unexpected(SymbolParseError{
            SymbolParseError::Kind::NotAValue,
            Message::tr("“{}” could be decimal or binary. Which is it? Write binary with all four bits.", text)});
    }
    return equals(value, answer);
}

} // namespace

std::string Exercise::answerTo(const Blank& blank) const {
    if (blank.kind == Blank::Kind::Member) {
        return Role::at(blank.answer, givenDataCount(*this)).name();
    }
    return blank.kind == Blank::Kind::Binary ? fmt::format("{:0{}b}", blank.answer, blank.bitCount)
                                             : std::to_string(blank.answer);
}

std::expected<bool, SymbolParseError> Exercise::check(const Blank& blank, std::string_view text) const {
    const int dataCount = givenDataCount(*this);
    switch (blank.kind) {
    case Blank::Kind::Member:
        return equals(readRole(text, dataCount, static_cast<int>(given.size()) - dataCount),
                      Role::at(blank.answer, dataCount));
    case Blank::Kind::Count:
        return equals(readCount(text), blank.answer);
    case Blank::Kind::Binary:
        return equals(readBits(text, blank.bitCount), blank.answer);
    case Blank::Kind::Value:
        break;
    }
    return checkValue(text, static_cast<Symbol>(blank.answer));
}

std::vector<BlankMark> Exercise::mark(const std::vector<std::string>& texts) const {
    const auto markFrom = [&](std::size_t first) {
        std::vector<BlankMark> marks(blanks.size());
        for (std::size_t index = 0; index < blanks.size(); ++index) {
            if (texts.at(index).empty()) {
                continue;
            }
            const auto result = check(blanks[(first + index) % blanks.size()], texts[index]);
            marks[index] = result ? BlankMark{*result ? BlankMark::Kind::Right : BlankMark::Kind::Wrong}
                                  : BlankMark{BlankMark::Kind::Unclear, result.error().message};
        }
        return marks;
    };
    // The members decide the order, since a value belongs to the member before it.
    const auto merit = [](const std::vector<BlankMark>& marks) {
        const auto right = [&](std::size_t index) { return marks[index].kind == BlankMark::Kind::Right ? 1 : 0; };
        return std::pair(right(0) + right(2), right(1) + right(3));
    };
    return isPair && merit(markFrom(2)) > merit(markFrom(0)) ? markFrom(2) : markFrom(0);
}

} // namespace fivefold
