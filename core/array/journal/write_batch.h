#pragma once

#include "core/array/format/journal_header.h"
#include "core/array/slices/slice.h"

#include <unordered_map>

namespace fivefold {

/// The writes that will form the next transaction: whole blocks with their parity, and changes to the map.
/// Thread-safe, except that a commit, which keeps all writers out, reads it without the lock.
class WriteBatch {
public:
    struct Entry {
        std::uint64_t block = 0;
        RoleSet changed{};  ///< Only these members need it written in place.
        RoleSet lostData{}; ///< What the list of lost blocks is to say once it is.
        /// Data members that are not given a checksum of what they hold, since nothing vouches for that.
        RoleSet unknown{};
        RoleSet contradicted{};
    };

    /// What one change may add to the batch.
    struct Room {
        std::size_t blocks = 0;
        std::size_t marks = 0;
        std::size_t checksummedBlocks = 0; ///< For markChecksummed(),
        std::size_t checksummedRuns = 0;   ///< in so many calls.
    };

    /// Holds room for one writer, so that the batch cannot fill up under it.
    class Reservation {
    public:
        Reservation(WriteBatch& batch, const Room& room);
        Reservation(const Reservation&) = delete;
        Reservation& operator=(const Reservation&) = delete;
        ~Reservation();

        [[nodiscard]] bool isGranted() const { return isGranted_; }

    private:
        WriteBatch& batch_;
        std::size_t blocks_;
        std::size_t changes_;
        std::size_t checksummedBlocks_;
        bool isGranted_ = false;
    };

    explicit WriteBatch(const Geometry& geometry);

    /// Keeps these blocks side by side, though they come in several calls of put(). Each of them must come.
    void claim(Range blocks);
    /// The caller holds the blocks' stripes alone, which is what keeps readers from a half-copied block.
    void put(const Slice& slice, const std::vector<Entry>& entries);
    void mark(Range stripes, StripeChange change);
    /// These stripes were written in place, and must be durable before the journal says that they are written.
    void markFirstWrite(Range stripes);
    /// These blocks are in place, and the transaction is to carry their checksums.
    void markChecksummed(Range blocks);

    /// Fills the written blocks in the range that the batch holds.
    void fill(Slice& slice, Range blocks) const;
    [[nodiscard]] bool empty() const;

    /// A sealed batch takes no more, so that a commit that ran out of space can be repeated byte for byte.
    void seal();
    void clear();
    [[nodiscard]] const std::vector<Entry>& entries() const { return entries_; }
    [[nodiscard]] const BlockBuffer& buffer() const { return buffer_; }
    /// Of one member's shares, by slot.
    [[nodiscard]] std::span<const std::uint64_t> checksums(int index) const;
    /// What the checksum tree is to hold for the data members' shares in a slot.
    [[nodiscard]] std::vector<Checksum> treeChecksums(std::size_t slot) const;
    [[nodiscard]] std::vector<Range> checksummed() const;
    /// What counts against kMaxTransactionChanges.
    [[nodiscard]] std::size_t changeCount() const { return changes_.size() + checksummed_.size(); }
    [[nodiscard]] std::vector<StripeChanges::Run> changes() const { return changes_.runs(); }
    [[nodiscard]] bool trims(std::uint64_t stripe) const { return changes_.at(stripe) == StripeChange::Trimmed; }
    [[nodiscard]] bool hasFirstWrites() const { return hasFirstWrites_; }

private:
    /// Needs the mutex.
    std::size_t slotFor(std::uint64_t block);

    mutable std::mutex mutex_;
    BlockBuffer buffer_;
    std::vector<std::uint64_t> checksums_; ///< Of each share in the buffer.
    std::vector<Entry> entries_;           ///< By slot of the buffer.
    std::unordered_map<std::uint64_t, std::size_t> slots_;
    StripeChanges changes_;
    RangeMap<bool> checksummed_;
    std::size_t mostChecksummedBlocks_;
    std::size_t checksummedBlocks_ = 0; ///< With those that are reserved.
    std::size_t reservedBlocks_ = 0;
    std::size_t reservedChanges_ = 0;
    bool hasFirstWrites_ = false;
    bool isSealed_ = false;
};

} // namespace fivefold
