#pragma once

#include "core/field/field.h"
#include "core/text/message.h"

#include <expected>
#include <string>
#include <string_view>

// Symbols as people read and type them. All text is UTF-8.
namespace fivefold {

/// 11 in GF(16) is "11", "B", "1011", "g⁷" or "x³+x+1".
enum class Notation { Decimal, Hex, Binary, Power, Polynomial };

std::string formatSymbol(const Field& field, Symbol value, Notation notation = Notation::Decimal);

/// The same, in brackets where it is a sum, so that it can stand in a formula.
std::string formatTerm(const Field& field, Symbol value, Notation notation);

/// Any polynomial over GF(2), such as a field's own.
std::string formatPolynomial(unsigned bits);

/// "GF(16)".
std::string fieldName(const Field& field);

std::string superscript(int number);
std::string subscript(int number);

struct SymbolParseError {
    enum class Kind { NotAValue, OutsideField };
    Kind kind;
    Message message;
};

/// Takes 0x1B, 0b101, g^7, g⁷ and x^3 + x + 1 in any notation. Bare digits are read in the notation's own base.
std::expected<Symbol, SymbolParseError> parseSymbol(const Field& field, std::string_view text,
                                                    Notation notation = Notation::Decimal);

} // namespace fivefold
