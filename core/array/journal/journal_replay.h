#pragma once

#include "core/array/checksums/share_checksums.h"
#include "core/array/format/journal_header.h"
#include "core/array/members/member_io.h"
#include "core/array/slices/slice.h"

#include <unordered_map>

namespace fivefold {

/// The transactions that a crash left in the journal. Reading is thread-safe.
///
/// A block in the journal counts when enough members' shares of it are intact to decode it. One that does not was
/// never committed if it is in the last transaction, so its place was never written; in any other, it is lost.
/// The last transaction counts only if the checksums that it carries can all be decoded.
class JournalReplay {
public:
    /// Reads the headers, and the checksums that the transactions carry.
    JournalReplay(const Geometry& geometry, const Layout& layout, Membership& membership, MemberIo& io);

    [[nodiscard]] bool empty() const { return transactions_.empty(); }
    [[nodiscard]] std::size_t transactionCount() const { return transactions_.size(); }
    /// In order.
    [[nodiscard]] std::vector<StripeChanges::Run> changes() const;

    /// Fills the written blocks in the range that the journal holds.
    void fill(Slice& slice, Range blocks) const;
    /// The blocks whose newest committed contents cannot be decoded.
    std::vector<UndecodableBlocks> findLostBlocks(Slice& scratch) const;
    /// Passes on the checksums of the blocks that have no copy in the journal.
    void noteCarriedChecksums(ShareChecksums& checksums) const;

    /// Gives every attached member its whole record of the last transaction, which may have reached only some.
    /// Once that is flushed, a later recovery decides as this one does, whichever members it has.
    Status completeLastTransaction(Slice& scratch) const;
    /// Also passes on the checksums of all that the journal holds, and adds to `lost` what it had to give up.
    Status writeInPlace(Slice& scratch, ShareChecksums& checksums, std::vector<UndecodableBlocks>& lost) const;
    void clear();

private:
    struct Transaction {
        std::uint64_t offset = 0; ///< On each member.
        JournalHeader header;
        std::map<Uuid, std::vector<std::uint64_t>> checksums; ///< Of the members whose header is intact.
        std::uint64_t firstShareOffset = 0;
        std::vector<Checksum> carried; ///< A row for each block that it carries the checksums of.

        [[nodiscard]] std::uint64_t shareOffset(std::size_t entry) const {
            return firstShareOffset + entry * kBlockSize;
        }
    };
    struct Entry {
        std::size_t transaction = 0;
        std::size_t entry = 0;
    };

    std::optional<Transaction> readTransaction(std::uint64_t firstBlock, std::uint64_t journalId) const;
    /// Loads and decodes some of a transaction's entries into the slice's slots, from `firstSlot` on.
    void load(const Transaction& transaction, Range entries, Slice& slice, std::size_t firstSlot) const;
    /// For a committed block that does not decode: takes the shares in place that are what the headers say.
    void completeFromPlace(const Transaction& transaction, std::size_t entry, Slice& slice, std::size_t slot) const;
    /// Whether a later transaction surely has the entry's block too.
    [[nodiscard]] bool isSuperseded(const Transaction& transaction, std::size_t entry) const;
    /// False where some cannot be decoded. Those are then unknown.
    bool loadCarriedChecksums(Transaction& transaction) const;
    void noteCarriedChecksums(const Transaction& transaction, ShareChecksums& checksums) const;
    /// Empty where the transaction does not carry them.
    [[nodiscard]] std::span<const Checksum> carriedChecksumsOf(const Transaction& transaction, std::size_t entry) const;
    [[nodiscard]] bool isCommitted(const Transaction& transaction) const {
        return isLastCommitted_ || &transaction != &transactions_.back();
    }
    /// Makes a loaded entry ready for its place, and passes on its checksums. False where it is not to be written.
    bool prepareEntry(const Transaction& transaction, std::size_t entry, Slice& scratch,
                      ShareChecksums& checksums) const;
    /// Calls `visit` with each slice of these entries of a transaction, loaded into `scratch`.
    Status forEachSlice(const Transaction& transaction, Range entries, Slice& scratch,
                        const std::function<Status(Range)>& visit) const;

    const Geometry& geometry_;
    const Layout& layout_;
    Membership& membership_;
    MemberIo& io_;
    std::vector<Transaction> transactions_;
    bool isLastCommitted_ = false;
    std::unordered_map<std::uint64_t, std::vector<Entry>> entriesOfBlock_; ///< Oldest first.
};

} // namespace fivefold
