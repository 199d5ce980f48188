#include "core/field/notation.h"

#include <algorithm>
#include <charconv>
#include <limits>

namespace fivefold {
namespace {

using DigitGlyphs = std::array<std::string_view, 10>;
constexpr DigitGlyphs kRaisedDigits{"⁰", "¹", "²", "³", "⁴", "⁵", "⁶", "⁷", "⁸", "⁹"};
constexpr DigitGlyphs kLoweredDigits{"₀", "₁", "₂", "₃", "₄", "₅", "₆", "₇", "₈", "₉"};
constexpr std::uint64_t kTooLarge = std::numeric_limits<std::uint64_t>::max();

std::string withGlyphs(int number, const DigitGlyphs& glyphs) {
    std::string text = number < 0 ? "⁻" : "";
    for (const char digit : std::to_string(std::abs(number))) {
        text += glyphs[digit - '0'];
    }
    return text;
}

std::string paddedDigits(unsigned value, int bitsPerDigit, int bits) {
    std::string text;
    for (int shift = (bits - 1) / bitsPerDigit * bitsPerDigit; shift >= 0; shift -= bitsPerDigit) {
        text += "0123456789ABCDEF"[(value >> shift) & ((1U << bitsPerDigit) - 1)];
    }
    return text;
}

std::string_view withoutOuterSpaces(std::string_view text) {
    constexpr std::string_view spaces = " \t\r\n";
    text.remove_prefix(std::min(text.find_first_not_of(spaces), text.size()));
    return text.substr(0, text.find_last_not_of(spaces) + 1);
}

/// Lower case, with "x²" spelled "x^2".
std::string plainSpelling(std::string_view text) {
    std::string plain;
    while (!text.empty()) {
        const auto raised = std::ranges::find_if(kRaisedDigits, [&](auto glyph) { return text.starts_with(glyph); });
        if (raised != kRaisedDigits.end()) {
            if (plain.find_last_of("^+") == std::string::npos || plain[plain.find_last_of("^+")] == '+') {
                plain += '^';
            }
            plain += static_cast<char>('0' + (raised - kRaisedDigits.begin()));
            text.remove_prefix(raised->size());
        } else {
            plain += text[0] >= 'A' && text[0] <= 'Z' ? static_cast<char>(text[0] - 'A' + 'a') : text[0];
            text.remove_prefix(1);
        }
    }
    return plain;
}

std::optional<std::uint64_t> parseDigits(std::string_view text, int base) {
    std::uint64_t value = 0;
    const auto [stop, error] = std::from_chars(text.data(), text.data() + text.size(), value, base);
    if (error == std::errc::invalid_argument || stop != text.data() + text.size()) {
        return std::nullopt;
    }
    return error == std::errc() ? value : kTooLarge;
}

/// The exponent in "x" or "x^12".
std::optional<std::uint64_t> parseExponent(std::string_view text, char letter) {
    if (!text.starts_with(letter)) {
        return std::nullopt;
    }
    if (text.size() == 1) {
        return 1;
    }
    return text[1] == '^' ? parseDigits(text.substr(2), 10) : std::nullopt;
}

std::optional<std::uint64_t> parsePolynomial(std::string_view text) {
    std::uint64_t bits = 0;
    while (true) {
        const std::size_t plus = text.find('+');
        const std::string_view term = withoutOuterSpaces(text.substr(0, plus));
        const std::optional<std::uint64_t> exponent = term == "1" ? 0 : parseExponent(term, 'x');
        if (!exponent) {
            return std::nullopt;
        }
        if (*exponent >= Field::kMaxBits) {
            return kTooLarge;
        }
        bits ^= std::uint64_t{1} << *exponent;
        if (plus == std::string_view::npos) {
            return bits;
        }
        text.remove_prefix(plus + 1);
    }
}

std::optional<std::uint64_t> parseAnySpelling(const Field& field, std::string_view text, Notation notation) {
    if (text.starts_with("0x")) {
        return parseDigits(text.substr(2), 16);
    }
    if (text.starts_with("0b") && notation != Notation::Hex) {
        return parseDigits(text.substr(2), 2);
    }
    if (const auto exponent = parseExponent(text, 'g')) {
        return *exponent == kTooLarge ? kTooLarge : field.exp(static_cast<int>(*exponent % field.order()));
    }
    if (text.find('x') != std::string_view::npos) {
        return parsePolynomial(text);
    }
    return parseDigits(text, notation == Notation::Hex ? 16 : notation == Notation::Binary ? 2 : 10);
}

} // namespace

std::string superscript(int number) {
    return withGlyphs(number, kRaisedDigits);
}

std::string subscript(int number) {
    return withGlyphs(number, kLoweredDigits);
}

std::string fieldName(const Field& field) {
    return "GF(" + std::to_string(field.size()) + ")";
}

std::string formatPolynomial(unsigned bits) {
    std::string text;
    for (int exponent = std::numeric_limits<unsigned>::digits - 1; exponent >= 0; --exponent) {
        if ((bits >> exponent & 1U) != 0) {
            text += text.empty() ? "" : "+";
            text += exponent == 0 ? "1" : exponent == 1 ? "x" : "x" + superscript(exponent);
        }
    }
    return text.empty() ? "0" : text;
}

std::string formatSymbol(const Field& field, Symbol value, Notation notation) {
    switch (notation) {
    case Notation::Hex:
        return paddedDigits(value, 4, field.bits());
    case Notation::Binary:
        return paddedDigits(value, 1, field.bits());
    case Notation::Power:
        return value == 0 ? "0" : "g" + superscript(field.log(value));
    case Notation::Polynomial:
        return formatPolynomial(value);
    case Notation::Decimal:
        break;
    }
    return std::to_string(value);
}

std::string formatTerm(const Field& field, Symbol value, Notation notation) {
    const std::string text = formatSymbol(field, value, notation);
    return text.contains('+') ? "(" + text + ")" : text;
}

std::expected<Symbol, SymbolParseError> parseSymbol(const Field& field, std::string_view text, Notation notation) {
    text = withoutOuterSpaces(text);
    const std::optional<std::uint64_t> value = parseAnySpelling(field, plainSpelling(text), notation);
    if (value && *value <= static_cast<std::uint64_t>(field.order())) {
        return static_cast<Symbol>(*value);
    }
    const auto largest = static_cast<Symbol>(field.order());
    const Notation digits = notation == Notation::Hex || notation == Notation::Binary ? notation : Notation::Decimal;
    const std::string name = fieldName(field);
    const std::string most = formatSymbol(field, largest, digits);
    if (value) {
        return std::unexpected(
            SymbolParseError{SymbolParseError::Kind::OutsideField,
                             Message::tr("“{}” is outside {}, whose values run from 0 to {}.", text, name, most)});
    }
    return std::unexpected(
        SymbolParseError{SymbolParseError::Kind::NotAValue,
                         Message::tr("“{}” is not a value in {}, whose values run from 0 to {}.", text, name, most)});
}

} // namespace fivefold
