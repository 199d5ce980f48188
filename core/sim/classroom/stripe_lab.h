#pragma once

#include "core/sim/classroom/lab_report.h"
#include "core/sim/scheme.h"

namespace fivefold {

/// A wider stripe would be too hard to read.
inline constexpr int kMostLabData = 64;

/// One symbol on each member, and what has been done to them. A value; its methods keep it consistent.
struct Stripe {
    Scheme scheme = Scheme::Fivefold;
    int fieldBits = 4;
    std::vector<Symbol> data{3, 14, 7, 0, 9, 12};
    std::map<int, Symbol> errors; ///< Non-zero, and added to what was written, so they outlast a change of data.
    MemberSet lost;

    [[nodiscard]] Code code() const { return {Field::of(fieldBits), static_cast<int>(data.size())}; }
    [[nodiscard]] int memberCount() const { return static_cast<int>(data.size()) + parityCountOf(scheme); }
    [[nodiscard]] static int mostData(int bits) { return std::min(kMostLabData, Code::maxDataCount(Field::of(bits))); }

    /// Each member's symbol as written, and as it reads now. What a lost member would read is kept for its return.
    [[nodiscard]] std::vector<Symbol> written() const;
    [[nodiscard]] std::vector<Symbol> read() const;

    void setRead(int member, Symbol value);
    void toggleLost(int member);
    /// Keeps the data and the damage that still fit. Damage stays with its role.
    void reshape(Scheme newScheme, int newBits, int dataCount);
    /// Moves to GF(256), with one byte on each data member. Empty text changes nothing.
    void storeText(std::string_view text);

    bool operator==(const Stripe&) const = default;
};

/// A stripe, decoded. Past the bound, its candidates are the explanations by one more wrong member.
struct StripeReport : LabReport {
    std::vector<Symbol> syndrome;    ///< One for each parity of the scheme.
    std::vector<std::string> checks; ///< How each of those adds up.
    std::vector<Symbol> corrected;   ///< Empty where the decoder gave up.
};

/// One row of H times the first symbols of a word, term by term: "1·3 + 2·14 = 3 + 15 = 12".
std::string workRow(const Code& code, int row, std::span<const Symbol> word, Notation notation = Notation::Decimal);

StripeReport examine(const Stripe& stripe, Notation notation = Notation::Decimal);

} // namespace fivefold
