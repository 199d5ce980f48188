#pragma once

#include "core/sim/classroom/lab_report.h"
#include "core/sim/codes/reed_solomon.h"

namespace fivefold {

/// More would be too hard to read. The command line has no such limit.
inline constexpr int kMostLabSymbols = 64;

/// A Reed-Solomon word, and what has been done to it. A value; its methods keep it consistent.
struct ReedSolomonWord {
    int fieldBits = 4;
    std::vector<Symbol> data{3, 14, 7, 0, 9, 12};
    int parityCount = 4;
    std::map<int, Symbol> errors; ///< Non-zero, and added to what was written.
    MemberSet lost;

    /// The codewords of the QR symbol, version 1 and level M, that ISO/IEC 18004 gives for the digits 01234567.
    static ReedSolomonWord qrExample();
    static int mostParity(int bits) { return std::min(kMostLabSymbols, Field::of(bits).order() - 1); }
    static int mostData(int bits, int parities) {
        return std::min(kMostLabSymbols, Field::of(bits).order() - parities);
    }

    [[nodiscard]] ReedSolomon code() const {
        return {Field::of(fieldBits), static_cast<int>(data.size()), parityCount};
    }
    [[nodiscard]] std::vector<Symbol> written() const { return code().encode(data); }
    [[nodiscard]] std::vector<Symbol> read() const;

    void setRead(int member, Symbol value);
    void toggleLost(int member);
    /// Keeps the data and the damage that still fit. Where the field is too small, the data gives way first.
    void reshape(int newBits, int dataCount, int newParityCount);

    bool operator==(const ReedSolomonWord&) const = default;
};

/// Its steps are those of the encoder, and then those of the decoder.
struct ReedSolomonReport : LabReport {
    std::vector<Symbol> corrected; ///< Empty where the decoder gave up.
};

ReedSolomonReport examine(const ReedSolomonWord& word, Notation notation = Notation::Decimal);

} // namespace fivefold
