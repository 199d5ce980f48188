#include "core/sim/classroom/field_table.h"

namespace fivefold {
namespace {

std::array<Message, 5> powerHeadings() {
    return {Message::tr("Decimal"), Message::tr("Hex"), Message::tr("Binary"), Message::tr("Polynomial"),
            Message::tr("Locator of")};
}

constexpr std::array kFrobeniusHeadings{"a²", "√a", "a² + a", "y² + y = a"};
constexpr std::array kColumnHeadings{"1", "a", "a²", "a³", "a² + a"};

FieldCell::Mark markOfValue(Symbol value, Symbol notable) {
    return value == notable ? FieldCell::Mark::Notable : value == 0 ? FieldCell::Mark::Dull : FieldCell::Mark::None;
}

} // namespace

bool FieldTable::isByRow() const {
    return topic_ == FieldTopic::Powers || topic_ == FieldTopic::Frobenius || topic_ == FieldTopic::CubeRoots;
}

int FieldTable::rowCount() const {
    return topic_ == FieldTopic::Powers || topic_ == FieldTopic::CubeRoots ? code_.field().order()
                                                                           : code_.field().size();
}

int FieldTable::columnCount() const {
    switch (topic_) {
    case FieldTopic::Powers:
        return static_cast<int>(powerHeadings().size());
    case FieldTopic::Frobenius:
        return kFrobeniusHeadings.size();
    case FieldTopic::CubeRoots:
        return kColumnHeadings.size() + 1;
    default:
        return code_.field().size();
    }
}

Message FieldTable::caption() const {
    const std::array captions{Message::tr("Row + column. The zeros are marked."),
                              Message::tr("Row × column. The ones are marked."),
                              Message::tr("Every element but zero is a power of g = 2."),
                              Message::tr("Squaring only shuffles the elements."),
                              Message::tr("The roots of ζ² + bζ + c, for row b and column c."),
                              Message::tr("The column of H for each locator. Marked where a³ = 1.")};
    return captions.at(static_cast<std::size_t>(topic_));
}

Message FieldTable::rowLabel(int row) const {
    const bool isExponent = topic_ == FieldTopic::Powers || topic_ == FieldTopic::CubeRoots;
    return isExponent ? Message::compose("g{}", superscript(row)) : show(static_cast<Symbol>(row));
}

Message FieldTable::columnLabel(int column) const {
    switch (topic_) {
    case FieldTopic::Powers:
        return powerHeadings().at(column);
    case FieldTopic::Frobenius:
        return Message::plain(kFrobeniusHeadings.at(column));
    case FieldTopic::CubeRoots:
        return column < kParityCount ? Message::plain(kColumnHeadings.at(column)) : Message::tr("Member");
    default:
        return show(static_cast<Symbol>(column));
    }
}

FieldCell FieldTable::powerCell(int exponent, int column) const {
    constexpr std::array notations{Notation::Decimal, Notation::Hex, Notation::Binary, Notation::Polynomial};
    const Symbol value = code_.field().exp(exponent);
    if (column < std::ssize(notations)) {
        return {Message::plain(formatSymbol(code_.field(), value, notations.at(column)))};
    }
    const std::optional<int> member = code_.memberAt(value);
    return member ? FieldCell{Message::plain(code_.name(*member))}
                  : FieldCell{Message::tr("left out"), FieldCell::Mark::Notable};
}

FieldCell FieldTable::frobeniusCell(Symbol a, int column) const {
    const Field& field = code_.field();
    const std::array<Symbol, 3> values{field.square(a), field.squareRoot(a), static_cast<Symbol>(field.square(a) ^ a)};
    if (column < std::ssize(values)) {
        return {show(values.at(column))};
    }
    const auto roots = field.solveQuadratic(1, a);
    return roots ? FieldCell{Message::compose("{}, {}", show((*roots)[0]), show((*roots)[1]))}
                 : FieldCell{Message::tr("none"), FieldCell::Mark::Dull};
}

FieldCell FieldTable::columnCell(Symbol a, int column) const {
    const CheckVector entries = code_.columnAt(a);
    const auto mark = entries[3] == 1 ? FieldCell::Mark::Notable : FieldCell::Mark::None;
    if (column < kParityCount) {
        return {show(entries.at(column)), mark};
    }
    const std::optional<int> member = code_.memberAt(a);
    return {member ? Message::plain(code_.name(*member)) : Message::tr("left out"), mark};
}

FieldCell FieldTable::cell(int row, int column) const {
    const Field& field = code_.field();
    const auto a = static_cast<Symbol>(row);
    const auto b = static_cast<Symbol>(column);
    switch (topic_) {
    case FieldTopic::Addition:
        return {show(a ^ b), markOfValue(a ^ b, 0)};
    case FieldTopic::Multiplication:
        return {show(field.multiply(a, b)), markOfValue(field.multiply(a, b), 1)};
    case FieldTopic::Powers:
        return powerCell(row, column);
    case FieldTopic::Frobenius:
        return frobeniusCell(a, column);
    case FieldTopic::CubeRoots:
        return columnCell(field.exp(row), column);
    case FieldTopic::Quadratics:
        break;
    }
    const auto roots = field.solveQuadratic(a, b);
    if (!roots) {
        return {Message::compose("·"), FieldCell::Mark::Dull};
    }
    return {a == 0 ? show((*roots)[0]) : Message::compose("{},{}", show((*roots)[0]), show((*roots)[1]))};
}

Facts FieldTable::factsAt(int row, int column) const {
    const FieldTable decimal(code_.field().bits(), topic_, Notation::Decimal);
    return {{"field", std::to_string(code_.field().size())},
            {"topic", std::string(kFieldTopicNames.at(static_cast<std::size_t>(topic_)))},
            {"row", std::to_string(row)},
            {"cell", decimal.cell(row, isByRow() ? 0 : column).text.english()}};
}

} // namespace fivefold
