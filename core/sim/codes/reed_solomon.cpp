#include "core/sim/codes/reed_solomon.h"

#include <algorithm>
#include <stdexcept>

namespace fivefold {
namespace {

/// Multiplies by constant + slope·x.
void multiplyByLine(const Field& field, Polynomial& polynomial, Symbol constant, Symbol slope) {
    polynomial.push_back(0);
    for (std::size_t power = polynomial.size() - 1; power > 0; --power) {
        polynomial[power] = field.multiply(polynomial[power], constant) ^ field.multiply(polynomial[power - 1], slope);
    }
    polynomial[0] = field.multiply(polynomial[0], constant);
}

/// One coefficient of a product.
Symbol productTerm(const Field& field, const Polynomial& left, const Polynomial& right, int power) {
    Symbol sum = 0;
    for (int at = 0; at <= power && at < std::ssize(left); ++at) {
        sum ^= field.multiply(left[at], right[power - at]);
    }
    return sum;
}

} // namespace

Symbol evaluate(const Field& field, const Polynomial& polynomial, Symbol x) {
    Symbol value = 0;
    for (std::size_t power = polynomial.size(); power-- > 0;) {
        value = field.multiply(value, x) ^ polynomial[power];
    }
    return value;
}

ReedSolomon::ReedSolomon(const Field& field, int dataCount, int parityCount)
    : field_(&field), dataCount_(dataCount), parityCount_(parityCount) {
    if (dataCount < 1 || parityCount < 1 || dataCount > field.order() - parityCount) {
        throw std::out_of_range("The field has no Reed-Solomon code of this size");
    }
    for (int root = 0; root < parityCount; ++root) {
        multiplyByLine(field, generator_, field.exp(root), 1);
    }
}

std::vector<Symbol> ReedSolomon::encode(std::span<const Symbol> data) const {
    if (std::ssize(data) != dataCount_) {
        throw std::out_of_range("The data is not of the code's length");
    }
    // Long division in place leaves the remainder in the last N symbols.
    std::vector<Symbol> word(data.begin(), data.end());
    word.resize(memberCount());
    for (int member = 0; member < dataCount_; ++member) {
        for (int offset = 1; offset <= parityCount_; ++offset) {
            word[member + offset] ^= field_->multiply(word[member], generator_[parityCount_ - offset]);
        }
    }
    std::ranges::copy(data, word.begin());
    return word;
}

ReedSolomonDecoding ReedSolomon::decode(std::span<const Symbol> word, const MemberSet& lost, bool keepsRounds) const {
    using enum ReedSolomonDecoding::Verdict;
    if (std::ssize(word) != memberCount()) {
        throw std::out_of_range("The word is not of the code's length");
    }
    Polynomial received(word.rbegin(), word.rend());
    for (const int member : lost) {
        received.at(powerOf(member)) = 0;
    }
    ReedSolomonDecoding decoding;
    for (int root = 0; root < parityCount_; ++root) {
        decoding.syndromes.push_back(evaluate(*field_, received, field_->exp(root)));
    }
    const int lostCount = static_cast<int>(lost.size());
    if (lostCount > parityCount_) {
        decoding.verdict = TooManyLost;
        return decoding;
    }
    if (lostCount > 0 || std::ranges::max(decoding.syndromes) != 0) {
        decoding.erasureLocator = {1};
        for (const int member : lost) {
            multiplyByLine(*field_, decoding.erasureLocator, 1, field_->exp(powerOf(member)));
        }
        findLocator(decoding, lostCount, keepsRounds);
        if (2 * decoding.length - lostCount > parityCount_) {
            decoding.verdict = TooManyWrong;
            return decoding;
        }
        // The Chien search.
        for (int member = 0; member < memberCount(); ++member) {
            if (evaluate(*field_, decoding.locator, field_->inverse(field_->exp(powerOf(member)))) == 0) {
                decoding.roots.push_back(member);
            }
        }
        if (std::ssize(decoding.roots) != decoding.length) {
            decoding.verdict = RootsMissing;
            return decoding;
        }
        findValues(decoding);
        decoding.verdict = Corrected;
    }
    decoding.codeword.assign(received.rbegin(), received.rend());
    for (const ReedSolomonDecoding::Repair& repair : decoding.repairs) {
        decoding.codeword[repair.member] ^= repair.error;
        if (!hasMember(lost, repair.member)) {
            decoding.wrong.push_back(repair.member);
        }
    }
    return decoding;
}

/// Berlekamp-Massey. Starting from the erasure locator keeps its roots in every later polynomial.
void ReedSolomon::findLocator(ReedSolomonDecoding& decoding, int lostCount, bool keepsRounds) const {
    Polynomial& locator = decoding.locator = decoding.erasureLocator;
    Polynomial correction = locator;
    Symbol lastDiscrepancy = 1;
    decoding.length = lostCount;
    for (int round = lostCount; round < parityCount_; ++round) {
        const Symbol discrepancy = productTerm(*field_, locator, decoding.syndromes, round);
        const Symbol factor = field_->divide(discrepancy, lastDiscrepancy);
        correction.insert(correction.begin(), 0);
        Polynomial next = locator;
        if (discrepancy != 0) {
            next.resize(std::max(next.size(), correction.size()));
            for (std::size_t power = 0; power < correction.size(); ++power) {
                next[power] ^= field_->multiply(factor, correction[power]);
            }
        }
        const bool grows = discrepancy != 0 && 2 * decoding.length <= round + lostCount;
        decoding.length = grows ? round + 1 + lostCount - decoding.length : decoding.length;
        if (keepsRounds) {
            decoding.rounds.push_back({round, discrepancy, locator, correction, factor, next, decoding.length});
        }
        if (grows) {
            correction = locator;
            lastDiscrepancy = discrepancy;
        }
        locator = std::move(next);
    }
}

/// Forney's formula, for a generator whose first root is g⁰.
void ReedSolomon::findValues(ReedSolomonDecoding& decoding) const {
    Polynomial derivative(decoding.length);
    for (int power = 0; power < decoding.length; ++power) {
        decoding.evaluator.push_back(productTerm(*field_, decoding.locator, decoding.syndromes, power));
        // In characteristic 2, only the odd powers survive differentiation.
        derivative[power] = power % 2 == 0 ? decoding.locator[power + 1] : 0;
    }
    for (const int member : decoding.roots) {
        const Symbol place = field_->exp(powerOf(member));
        const Symbol top = evaluate(*field_, decoding.evaluator, field_->inverse(place));
        const Symbol bottom = evaluate(*field_, derivative, field_->inverse(place));
        decoding.repairs.push_back({member, top, bottom, field_->multiply(place, field_->divide(top, bottom))});
    }
}

} // namespace fivefold
