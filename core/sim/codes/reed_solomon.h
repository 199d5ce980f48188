#pragma once

#include "core/codec/code.h"

namespace fivefold {

/// A polynomial over a field, lowest power first.
using Polynomial = std::vector<Symbol>;

Symbol evaluate(const Field& field, const Polynomial& polynomial, Symbol x);

/// All that the decoder works out on its way. It stops at the first stage that fails.
struct ReedSolomonDecoding {
    enum class Verdict {
        Clean, ///< Nothing is lost, and every syndrome is zero.
        Corrected,
        TooManyLost,
        TooManyWrong, ///< The shortest recurrence is longer than the checks can vouch for.
        RootsMissing  ///< The locator has fewer roots among the positions than its length.
    };
    /// One round of Berlekamp-Massey.
    struct Round {
        int syndrome = 0;
        Symbol discrepancy = 0;
        Polynomial before;
        Polynomial correction; ///< The locator gains this, times `factor`.
        Symbol factor = 0;
        Polynomial after;
        int length = 0;
    };
    /// Forney's formula at one position: error = locator × evaluator / derivative.
    struct Repair {
        int member = 0;
        Symbol evaluator = 0;
        Symbol derivative = 0;
        Symbol error = 0;
    };

    Verdict verdict = Verdict::Clean;
    Polynomial syndromes;      ///< S₀ first, with what is lost counted as zero.
    Polynomial erasureLocator; ///< Γ.
    std::vector<Round> rounds; ///< Empty unless they were asked for.
    Polynomial locator;        ///< Λ, for the lost and the wrong together.
    int length = 0;            ///< How many positions it claims.
    MemberSet roots;
    Polynomial evaluator; ///< Ω.
    std::vector<Repair> repairs;
    MemberSet wrong;
    std::vector<Symbol> codeword; ///< Empty where the decoder gave up.
};

/// The Reed-Solomon code whose generator has the roots g⁰ to g^(N − 1), as in QR symbols. A word is the data and then
/// the N parities, highest power first. An immutable value.
class ReedSolomon {
public:
    /// Throws std::out_of_range unless both counts are positive and their sum is at most the field's order.
    ReedSolomon(const Field& field, int dataCount, int parityCount);

    [[nodiscard]] const Field& field() const { return *field_; }
    [[nodiscard]] int dataCount() const { return dataCount_; }
    [[nodiscard]] int parityCount() const { return parityCount_; }
    [[nodiscard]] int memberCount() const { return dataCount_ + parityCount_; }
    [[nodiscard]] std::string name(int member) const { return Role::at(member, dataCount_).name(); }
    /// The power of x that a member stands at. Its locator is g to that power.
    [[nodiscard]] int powerOf(int member) const { return memberCount() - 1 - member; }
    [[nodiscard]] const Polynomial& generator() const { return generator_; }

    /// Takes k symbols and returns k + N.
    [[nodiscard]] std::vector<Symbol> encode(std::span<const Symbol> data) const;
    /// Finds the codeword within lost + 2 × wrong ≤ N, if there is one. The lost may hold anything.
    [[nodiscard]] ReedSolomonDecoding decode(std::span<const Symbol> word, const MemberSet& lost = {},
                                             bool keepsRounds = false) const;

private:
    void findLocator(ReedSolomonDecoding& decoding, int lostCount, bool keepsRounds) const;
    void findValues(ReedSolomonDecoding& decoding) const;

    const Field* field_;
    int dataCount_;
    int parityCount_;
    Polynomial generator_{1};
};

} // namespace fivefold
