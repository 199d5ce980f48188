#include "core/codec/code.h"

#include "core/field/locator.h"

#include <stdexcept>

namespace fivefold {

Code::Code(const Field& field, int dataCount)
    : field_(&field), dataCount_(dataCount), skippedExponent_(skippedExponentOf(field)) {
    if (dataCount < 1 || dataCount > maxDataCount(field)) {
        throw std::out_of_range("GF(" + std::to_string(field.size()) + ") takes 1 to " +
                                std::to_string(maxDataCount(field)) + " data members, not " +
                                std::to_string(dataCount));
    }
}

int Code::maxDataCount(const Field& field) {
    return field.order() % 3 == 0 ? field.order() - 1 : field.order();
}

std::array<Element, kParityCount> Code::elements(const CheckVector& vector) const {
    return {element(vector[0]), element(vector[1]), element(vector[2]), element(vector[3]), element(vector[4])};
}

Symbol Code::locator(int dataMember) const {
    return field_->exp(locatorExponent(dataMember, skippedExponent_));
}

std::optional<int> Code::memberAt(Symbol locator) const {
    if (locator == 0 || field_->log(locator) == skippedExponent_) {
        return std::nullopt;
    }
    const int exponent = field_->log(locator);
    const int member = exponent < skippedExponent_ ? exponent : exponent - 1;
    return isData(member) ? std::optional(member) : std::nullopt;
}

CheckVector Code::column(int member) const {
    if (isData(member)) {
        return columnAt(locator(member));
    }
    CheckVector unit{};
    unit[member - dataCount_] = 1;
    return unit;
}

CheckVector Code::columnAt(Symbol locator) const {
    const Element a = element(locator);
    const Element square = a * a;
    return {1, a.value, square.value, (square * a).value, (square + a).value};
}

std::vector<Symbol> Code::encode(std::span<const Symbol> data) const {
    std::vector<Symbol> word(data.begin(), data.end());
    word.resize(memberCount());
    const CheckVector sums = syndrome(word);
    std::copy(sums.begin(), sums.end(), word.begin() + dataCount_);
    return word;
}

CheckVector Code::syndrome(std::span<const Symbol> word, const MemberSet& lost) const {
    CheckVector sum{};
    for (int member = 0; member < memberCount(); ++member) {
        addMultiple(*field_, sum, word[member], column(member));
    }
    for (const int member : lost) {
        addMultiple(*field_, sum, word[member], column(member));
    }
    return sum;
}

CheckVector Code::syndromeOf(const ErrorPattern& errors) const {
    CheckVector sum{};
    for (const SymbolError& error : errors) {
        addMultiple(*field_, sum, error.value, column(error.member));
    }
    return sum;
}

void addMultiple(const Field& field, CheckVector& sum, Symbol factor, const CheckVector& vector) {
    if (factor == 0) {
        return;
    }
    for (int row = 0; row < kParityCount; ++row) {
        sum[row] ^= field.multiply(factor, vector[row]);
    }
}

MemberSet membersOf(const ErrorPattern& errors) {
    return wrongMembersOf(errors, {});
}

MemberSet wrongMembersOf(const ErrorPattern& errors, const MemberSet& lost) {
    MemberSet members;
    for (const SymbolError& error : errors) {
        if (!hasMember(lost, error.member)) {
            members.push_back(error.member);
        }
    }
    return members;
}

std::vector<Symbol> corrected(std::span<const Symbol> word, const MemberSet& lost, const ErrorPattern& errors) {
    std::vector<Symbol> result(word.begin(), word.end());
    for (const int member : lost) {
        result[member] = 0;
    }
    for (const SymbolError& error : errors) {
        result[error.member] ^= error.value;
    }
    return result;
}

} // namespace fivefold
