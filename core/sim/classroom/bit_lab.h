#pragma once

#include "core/sim/classroom/lab_report.h"
#include "core/sim/codes/binary_code.h"

namespace fivefold {

/// A word of a binary code, and the bits that have been flipped in it.
struct BitWord {
    BinaryCodeKind kind = BinaryCodeKind::Hamming;
    unsigned data = 0b1011;
    Bits flipped = 0;

    [[nodiscard]] const BinaryCode& code() const { return BinaryCode::of(kind); }
    [[nodiscard]] Bits written() const { return code().encode(data); }
    [[nodiscard]] Bits read() const { return written() ^ flipped; }

    /// Keeps the data and the flips that still fit.
    void recode(BinaryCodeKind newKind);

    bool operator==(const BitWord&) const = default;
};

/// Its first steps are the code's checks, in their order.
struct BitReport : LabReport {
    std::optional<Bits> corrected;
};

BitReport examine(const BitWord& word);

/// The positions in a set, ascending.
std::vector<int> positionsIn(Bits bits);

} // namespace fivefold
