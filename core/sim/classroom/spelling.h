#pragma once

#include "core/codec/role.h"
#include "core/field/notation.h"

// Values as students write them. Each reader takes every spelling that has one meaning, and asks about the others.
namespace fivefold {

enum class BareDigits {
    AnyBase,  ///< In the notation's base where they fit it, and otherwise in the one base that they fit.
    ShownBase ///< For a list of values, where a guess could read each in another base.
};

/// Takes 10, A, 0xA, Ah, 1010, 0b1010, 1010₂, g^9, a^9, α⁹, g^-6, g^(9), g**9 and x^3 + x, among others.
std::expected<Symbol, SymbolParseError> readSymbol(const Field& field, std::string_view text,
                                                   Notation notation = Notation::Decimal,
                                                   BareDigits digits = BareDigits::AnyBase);

/// Takes D3, d 3, D₃ and D_3.
std::expected<Role, SymbolParseError> readRole(std::string_view text, int dataCount, int parityCount);

/// A whole number, such as a position or a count.
std::expected<int, SymbolParseError> readCount(std::string_view text);

/// So many bits, first bit highest, with any spaces or commas between them.
std::expected<int, SymbolParseError> readBits(std::string_view text, int count);

} // namespace fivefold
