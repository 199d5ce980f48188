#pragma once

#include "core/codec/step_text.h"
#include "core/sim/classroom/facts.h"

namespace fivefold {

enum class FieldTopic { Addition, Multiplication, Powers, Frobenius, Quadratics, CubeRoots };

/// The names that files use, in the order of FieldTopic.
inline constexpr std::array<std::string_view, 6> kFieldTopicNames{"addition",  "multiplication", "powers",
                                                                  "frobenius", "quadratics",     "cube-roots"};

/// One cell of one of a field's tables.
struct FieldChoice {
    int fieldBits = 4;
    FieldTopic topic = FieldTopic::Multiplication;
    int row = 6;
    int column = 7;

    bool operator==(const FieldChoice&) const = default;
};

struct FieldCell {
    enum class Mark { None, Dull, Notable };
    Message text;
    Mark mark = Mark::None;
};

/// A table whose cells are worked out on demand, since that of GF(2¹⁶) has four billion. An immutable value.
class FieldTable {
public:
    FieldTable(int fieldBits, FieldTopic topic, Notation notation)
        : code_(Field::of(fieldBits), Code::maxDataCount(Field::of(fieldBits))), topic_(topic), notation_(notation) {}

    [[nodiscard]] int rowCount() const;
    [[nodiscard]] int columnCount() const;
    /// What the rows, the columns and the marks stand for.
    [[nodiscard]] Message caption() const;
    [[nodiscard]] Message rowLabel(int row) const;
    [[nodiscard]] Message columnLabel(int column) const;
    [[nodiscard]] FieldCell cell(int row, int column) const;

    /// Whether a row is one subject, so that the column chosen makes no difference.
    [[nodiscard]] bool isByRow() const;
    [[nodiscard]] Facts factsAt(int row, int column) const;

private:
    [[nodiscard]] Message show(Symbol value) const {
        return Message::plain(formatSymbol(code_.field(), value, notation_));
    }
    [[nodiscard]] FieldCell powerCell(int exponent, int column) const;
    [[nodiscard]] FieldCell frobeniusCell(Symbol a, int column) const;
    [[nodiscard]] FieldCell columnCell(Symbol a, int column) const;

    Code code_;
    FieldTopic topic_;
    Notation notation_;
};

/// How the chosen cell comes about, step by step.
std::vector<StepText> workThrough(const FieldChoice& choice, Notation notation);

} // namespace fivefold
