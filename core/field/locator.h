#pragma once

#include "core/field/field.h"

// The order in which data members take their locators: g⁰, g¹, g², …, without the second cube root of unity.
namespace fivefold {

/// The exponent of that root. It is past every exponent where the field has none.
inline int skippedExponentOf(const Field& field) {
    return field.order() % 3 == 0 ? 2 * field.order() / 3 : field.order();
}

constexpr int locatorExponent(int dataMember, int skippedExponent) {
    return dataMember < skippedExponent ? dataMember : dataMember + 1;
}

} // namespace fivefold
