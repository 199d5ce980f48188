#pragma once

#include "core/array/format/frame.h"
#include "core/array/types/range_map.h"

namespace fivefold {

inline constexpr std::string_view kJournalMagic = "5FJOURNL";
inline constexpr std::size_t kMaxTransactionBlocks = 1024;
inline constexpr std::size_t kMaxTransactionChanges = 1024;

enum class StripeChange : std::uint8_t { Written = 1, Trimmed = 2 };
using StripeChanges = RangeMap<StripeChange>;

/// Starts one member's record of a transaction. That member's share of each block follows it.
/// The records of all members together are a codeword, so they survive whatever the data survives.
struct JournalHeader {
    std::uint64_t journalId = 0;
    std::uint32_t number = 0; ///< Transactions count from zero after each checkpoint.
    std::vector<StripeChanges::Run> changes;
    std::vector<std::uint64_t> blocks;

    // The rest differs from member to member.
    Role role;
    std::vector<std::uint64_t> checksums;

    /// The whole blocks that the header takes.
    [[nodiscard]] std::uint64_t headerBlocks() const;
    [[nodiscard]] std::uint64_t recordBlocks() const { return headerBlocks() + blocks.size(); }
    [[nodiscard]] bool isSameTransaction(const JournalHeader& other) const;
};

inline constexpr std::size_t kMaxJournalHeaderBytes = 9 * kBlockSize;

AlignedBuffer encodeJournalHeader(const JournalHeader& header);
/// Unset unless the header is whole and lies within the geometry.
std::optional<JournalHeader> decodeJournalHeader(ConstBytes bytes, const Geometry& geometry);

} // namespace fivefold
