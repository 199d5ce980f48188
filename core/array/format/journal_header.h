#pragma once

#include "core/array/format/frame.h"
#include "core/array/types/layout.h"
#include "core/array/types/range_map.h"

namespace fivefold {

inline constexpr std::string_view kJournalMagic = "5FJOURNL";
inline constexpr std::size_t kMaxTransactionBlocks = 1024;
inline constexpr std::size_t kMaxTransactionChanges = 1024; ///< Together with its runs of new checksums.
inline constexpr std::size_t kMaxTransactionChecksumBlocks = 258;

enum class StripeChange : std::uint8_t { Written = 1, Trimmed = 2 };
using StripeChanges = RangeMap<StripeChange>;

/// Starts one member's record of a transaction. That member's share of each block follows it.
/// The records of all members together are a codeword, so they survive whatever the data survives.
struct JournalHeader {
    std::uint64_t journalId = 0;
    std::uint32_t number = 0; ///< Transactions count from zero after each checkpoint.
    std::vector<StripeChanges::Run> changes;
    std::vector<std::uint64_t> blocks;
    /// With checksums: blocks that have no copy here, and whose checksums the transaction carries.
    std::vector<Range> checksummed;
    /// Whether it also carries those of `blocks`. Otherwise they are those of the contents.
    bool carriesChecksumsOfBlocks = false;

    // The rest differs from member to member.
    Role role;
    std::vector<std::uint64_t> checksums; ///< Of each share that follows.

    /// How many blocks it carries the checksums of, and how many further blocks those take, after `blocks`.
    [[nodiscard]] std::uint64_t carriedCount() const;
    [[nodiscard]] std::uint64_t checksumBlocks() const { return divideRoundingUp(carriedCount(), kChecksumsPerLeaf); }
    [[nodiscard]] std::uint64_t shareCount() const { return blocks.size() + checksumBlocks(); }
    /// The whole blocks that the header takes.
    [[nodiscard]] std::uint64_t headerBlocks(const Geometry& geometry) const;
    [[nodiscard]] std::uint64_t recordBlocks(const Geometry& geometry) const {
        return headerBlocks(geometry) + shareCount();
    }
    [[nodiscard]] bool isSameTransaction(const JournalHeader& other) const;
};

inline constexpr std::size_t kMaxJournalHeaderBytes = 9 * kBlockSize;

AlignedBuffer encodeJournalHeader(const JournalHeader& header, const Geometry& geometry);
/// Unset unless the header is whole and lies within the geometry.
std::optional<JournalHeader> decodeJournalHeader(ConstBytes bytes, const Geometry& geometry);

} // namespace fivefold
