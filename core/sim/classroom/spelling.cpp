#include "core/sim/classroom/spelling.h"

#include <algorithm>
#include <charconv>
#include <limits>
#include <map>

namespace fivefold {
namespace {

constexpr std::int64_t kPastEveryField = 1 << 20;

std::unexpected<SymbolParseError> notAValue(Message message) {
    return std::unexpected(SymbolParseError{SymbolParseError::Kind::NotAValue, std::move(message)});
}

/// What word processors, phones and LaTeX put in place of plain signs. A raised sign starts with ^, a lowered with _.
const std::map<std::string, std::string>& plainSigns() {
    static const auto signs = [] {
        std::map<std::string, std::string> all{
            {"−", "-"},      {"–", "-"},      {"‐", "-"},     {"‑", "-"},     {"⁻", "^-"},     {"⁺", "^+"},
            {"＋", "+"},     {"⊕", "+"},      {"**", "^"},    {"ˆ", "^"},     {"α", "g"},      {"\\alpha", "g"},
            {"alpha", "g"},  {"𝑔", "g"},      {"𝑥", "x"},     {"𝛼", "g"},     {"\u00A0", " "}, {"\u2009", " "},
            {"\u202F", " "}, {"\u3000", " "}, {"\t", " "},    {"\r", " "},    {"\n", " "},     {"\u200B", ""},
            {"\u200E", ""},  {"\u200F", ""},  {"\u2060", ""}, {"\uFEFF", ""}, {"$", ""},       {"\"", ""},
            {"'", ""},       {"`", ""},       {"“", ""},      {"”", ""},      {"‘", ""},       {"’", ""}};
        for (int digit = 0; digit < 10; ++digit) {
            all[superscript(digit)] = "^" + std::to_string(digit);
            all[subscript(digit)] = "_" + std::to_string(digit);
        }
        // Full-width forms run from U+FF01, in the order of ASCII.
        for (char ascii = '!'; ascii <= '~'; ++ascii) {
            const int point = 0xFF01 + ascii - '!';
            all[{'\xEF', static_cast<char>(0x80 | (point >> 6 & 0x3F)), static_cast<char>(0x80 | (point & 0x3F))}] = {
                ascii};
        }
        return all;
    }();
    return signs;
}

/// In ASCII, with no brackets, and without the spaces and punctuation around it.
std::string inPlainSigns(std::string_view text) {
    std::string plain;
    char script = 0;
    while (!text.empty()) {
        const auto sign =
            std::ranges::find_if(plainSigns(), [&](const auto& each) { return text.starts_with(each.first); });
        const bool isKnown = sign != plainSigns().end();
        const std::string next = isKnown ? sign->second : std::string(1, text[0]);
        plain += next.size() == 2 && next[0] == script ? next.substr(1) : next;
        script = next.size() == 2 ? next[0] : '\0';
        text.remove_prefix(isKnown ? sign->first.size() : 1);
    }
    std::ranges::replace_if(plain, [](char sign) { return std::string_view("(){}[]").contains(sign); }, ' ');
    plain.erase(0, plain.find_first_not_of(" =+"));
    plain.erase(plain.find_last_not_of(" .,;") + 1);
    return plain;
}

std::string inLowerCase(std::string text) {
    std::ranges::transform(text, text.begin(),
                           [](char c) { return c >= 'A' && c <= 'Z' ? static_cast<char>(c + 32) : c; });
    return text;
}

bool splitsANumber(std::string_view text) {
    const auto isDigit = [](char sign) { return sign >= '0' && sign <= '9'; };
    for (std::size_t at = text.find(' '); at != std::string_view::npos; at = text.find(' ', at + 1)) {
        if (isDigit(text[at - 1]) && isDigit(text[text.find_first_not_of(' ', at)])) {
            return true;
        }
    }
    return false;
}

std::optional<std::int64_t> wholeNumber(std::string_view text, int base) {
    std::uint64_t value = 0;
    const auto [stop, error] = std::from_chars(text.data(), text.data() + text.size(), value, base);
    if (error == std::errc::invalid_argument || stop != text.data() + text.size()) {
        return std::nullopt;
    }
    constexpr std::uint64_t most = std::numeric_limits<std::int64_t>::max();
    return static_cast<std::int64_t>(error == std::errc() ? std::min(value, most) : most);
}

/// The exponent in "1", "g", "a^9", "x^-5" or "g7". Both x and a are names for g.
std::optional<std::int64_t> exponentIn(std::string_view term) {
    if (term == "1") {
        return 0;
    }
    if (term.empty() || !std::string_view("gax").contains(term[0])) {
        return std::nullopt;
    }
    if (term.size() == 1) {
        return 1;
    }
    term.remove_prefix(term[1] == '^' ? 2 : 1);
    const bool isNegative = term.starts_with('-');
    const auto size = wholeNumber(term.substr(isNegative ? 1 : 0), 10);
    if (!size || *size == std::numeric_limits<std::int64_t>::max()) {
        return std::nullopt;
    }
    return isNegative ? -*size : *size;
}

/// One power, or a polynomial that is already reduced. Any other sum is a question, not an answer.
std::optional<std::int64_t> sumOfPowers(const Field& field, std::string_view text) {
    if (!text.contains('+')) {
        const auto exponent = exponentIn(text);
        if (!exponent) {
            return std::nullopt;
        }
        return field.exp(static_cast<int>(*exponent % field.order()) + field.order());
    }
    std::int64_t bits = 0;
    for (std::size_t start = 0, end = 0; start <= text.size(); start = end + 1) {
        end = std::min(text.find('+', start), text.size());
        const auto exponent = exponentIn(text.substr(start, end - start));
        if (!exponent) {
            return std::nullopt;
        }
        bits = *exponent >= 0 && *exponent < field.bits() ? bits ^ 1 << *exponent : bits | kPastEveryField;
    }
    return bits;
}

/// Digits whose base is written before or after them.
std::optional<std::int64_t> withNamedBase(std::string_view text) {
    for (const auto& [mark, base] : {std::pair<std::string_view, int>{"0x", 16}, {"#", 16}, {"0b", 2}}) {
        if (text.starts_with(mark)) {
            return wholeNumber(text.substr(mark.size()), base);
        }
    }
    for (const auto& [mark, base] :
         {std::pair<std::string_view, int>{"h", 16}, {"_16", 16}, {"_2", 2}, {"_10", 10}, {".0", 10}}) {
        if (text.ends_with(mark)) {
            return wholeNumber(text.substr(0, text.size() - mark.size()), base);
        }
    }
    return std::nullopt;
}

/// Every value that the text could stand for, in the field or not. It has no spaces, and keeps its case.
std::vector<std::int64_t> meaningsOf(const Field& field, const std::string& typed, Notation notation,
                                     BareDigits digits) {
    const std::string text = inLowerCase(typed);
    const int shownBase = notation == Notation::Hex ? 16 : notation == Notation::Binary ? 2 : 10;
    const auto shown = wholeNumber(text, shownBase);
    // Nobody pads a decimal number, so zeros in front are a sign of binary.
    const bool isPadded = digits == BareDigits::AnyBase && text.starts_with('0') && wholeNumber(text, 2);
    if (isPadded && std::ssize(text) == field.bits()) {
        return {*wholeNumber(text, 2)};
    }
    if (shown && (digits == BareDigits::ShownBase || (*shown <= field.order() && !(isPadded && shownBase == 10)))) {
        return {*shown};
    }
    std::vector<std::optional<std::int64_t>> meanings{withNamedBase(text)};
    // A capital A is a hex digit, and x3 is hex to some and a power to others.
    const bool isBare = !text.contains('^') && !text.contains('+');
    if (!isBare || text.starts_with('g') || text == "x" || (typed.starts_with('a') && digits == BareDigits::AnyBase)) {
        meanings.push_back(sumOfPowers(field, text));
    }
    if (digits == BareDigits::AnyBase && !(text.starts_with("0b") && meanings[0])) {
        meanings.insert(meanings.end(), {wholeNumber(text, 10), wholeNumber(text, 16), wholeNumber(text, 2)});
        if (text.ends_with('b')) {
            meanings.push_back(wholeNumber(text.substr(0, text.size() - 1), 2));
        }
    }
    std::vector<std::int64_t> values;
    for (const auto& meaning : meanings) {
        if (meaning && std::ranges::count(values, *meaning) == 0) {
            values.push_back(*meaning);
        }
    }
    return values;
}

} // namespace

std::expected<Symbol, SymbolParseError> readSymbol(const Field& field, std::string_view text, Notation notation,
                                                   BareDigits digits) {
    std::string plain = inPlainSigns(text);
    const bool isSplit = splitsANumber(plain);
    std::erase(plain, ' ');
    std::vector<std::int64_t> values;
    if (!isSplit) {
        values = meaningsOf(field, plain, notation, digits);
    } else if (const auto bits = readBits(text, field.bits()); bits && digits == BareDigits::AnyBase) {
        values = {*bits};
    }
    const bool isANumber = !values.empty();
    std::erase_if(values, [&](std::int64_t value) { return value > field.order(); });
    if (values.size() == 1) {
        return static_cast<Symbol>(values[0]);
    }
    if (values.size() > 1) {
        const auto plainly = [&](std::int64_t value) {
            return "0x" + formatSymbol(field, static_cast<Symbol>(value), Notation::Hex);
        };
        return notAValue(
            Message::tr("“{}” could mean {} or {}. Which is it? Write {} for the first, or {} for the second.", text,
                        values[0], values[1], plainly(values[0]), plainly(values[1])));
    }
    const Notation shown = notation == Notation::Hex || notation == Notation::Binary ? notation : Notation::Decimal;
    const std::string most = formatSymbol(field, static_cast<Symbol>(field.order()), shown);
    if (isANumber) {
        return std::unexpected(SymbolParseError{
            SymbolParseError::Kind::OutsideField,
            Message::tr("“{}” is outside {}, whose values run from 0 to {}.", text, fieldName(field), most)});
    }
    return notAValue(
        Message::tr("“{}” is not a value in {}, whose values run from 0 to {}.", text, fieldName(field), most));
}

std::expected<Role, SymbolParseError> readRole(std::string_view text, int dataCount, int parityCount) {
    std::string plain = inLowerCase(inPlainSigns(text));
    const bool isSplit = splitsANumber(plain);
    std::erase_if(plain, [](char sign) { return sign == ' ' || sign == '_' || sign == '-'; });
    if (const auto number = wholeNumber(plain, 10);
        number && *number >= 1 && *number <= std::min(dataCount, parityCount)) {
        return notAValue(Message::tr("“{0}” could mean D{1} or P{1}. Which is it?", text, *number));
    }
    const bool isParity = plain.starts_with('p');
    const auto number = isParity || plain.starts_with('d') ? wholeNumber(plain.substr(1), 10) : std::nullopt;
    if (isSplit || !number || *number < 1 || *number > (isParity ? parityCount : dataCount)) {
        return notAValue(
            Message::tr("“{}” is not a member. They are D1 to D{} and P1 to P{}.", text, dataCount, parityCount));
    }
    return Role{isParity, static_cast<int>(*number)};
}

std::expected<int, SymbolParseError> readCount(std::string_view text) {
    std::string plain = inLowerCase(inPlainSigns(text));
    if (plain.size() > 4 && (plain[plain.size() - 4] == ',' || plain[plain.size() - 4] == ' ')) {
        plain.erase(plain.size() - 4, 1);
    }
    const auto number = wholeNumber(plain, 10) ? wholeNumber(plain, 10) : withNamedBase(plain);
    if (!number || *number > std::numeric_limits<int>::max()) {
        return notAValue(Message::tr("“{}” is not a whole number.", text));
    }
    return static_cast<int>(*number);
}

std::expected<int, SymbolParseError> readBits(std::string_view text, int count) {
    std::string plain = inLowerCase(inPlainSigns(text));
    std::erase_if(plain, [](char sign) { return sign == ' ' || sign == ','; });
    plain.erase(0, plain.starts_with("0b") ? 2 : 0);
    plain.resize(plain.size() - (plain.ends_with("_2") ? 2 : 0));
    const auto bits = wholeNumber(plain, 2);
    if (!bits || std::ssize(plain) != count) {
        return notAValue(Message::trn("“{}” is not a bit, 0 or 1.", "“{}” is not {n} bits, each 0 or 1.", count, text));
    }
    return static_cast<int>(*bits);
}

} // namespace fivefold
