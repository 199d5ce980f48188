#pragma once

#include "core/sim/what_if.h"

#include <cstdint>
#include <span>

namespace fivefold {

/// What became of a piece of the stored bytes.
enum class PieceState : std::uint8_t {
    Intact,     ///< Right, and its member was sound.
    Recovered,  ///< Right, though its member was lost or lying.
    Unreadable, ///< Its member is faulty and the decoder refused. It holds the member's lies, or zeros if it is lost.
    Corrupted   ///< Wrong, and returned as if it were right.
};

struct ComparisonSetup {
    int dataCount = 8;
    Faults faults;
    std::uint64_t seed = 1; ///< A member tells the same lies under every scheme.
    /// Bytes go to D1, D2, … in pieces of this size, and one piece of each member is decoded as one block. At most
    /// 4096. One row of a picture makes a good piece; below about 256 bytes, blocks are easier to fool than real ones.
    std::size_t pieceBytes = 4096;
    int fieldBits = 8; ///< For every scheme. With 16, a piece has an even size.
};

struct SchemeReading {
    Scheme scheme = Scheme::Fivefold;
    std::vector<std::uint8_t> bytes; ///< As many as were stored.
    std::vector<PieceState> pieces;  ///< Piece n is bytes [n × pieceBytes, (n + 1) × pieceBytes).
    std::size_t unreadablePieces = 0;
    std::size_t corruptedPieces = 0;
    std::size_t refusedStripes = 0; ///< Those that the decoder could not vouch for, even if only parity was wrong.
    MemberSet blamed;               ///< The members that the decoder took for wrong.
};

/// Stores the bytes under a scheme (any but triple parity), applies the faults, and really decodes them.
/// Every scheme checks every read as far as its parity allows, and RAID 6 locates one wrong member when it is not
/// degraded. Thread-safe; throws std::invalid_argument on a bad setup.
SchemeReading storeAndRead(Scheme scheme, std::span<const std::uint8_t> bytes, const ComparisonSetup& setup);

} // namespace fivefold
