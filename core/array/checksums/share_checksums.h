#pragma once

#include "core/array/checksums/checksum_tree.h"
#include "core/array/types/range_lock.h"

namespace fivefold {

/// The checksum of every data share that is in place: the tree of the last checkpoint, under the changes since.
/// An array without checksums has one too, which stays empty.
/// Thread-safe; the calls that make a commit or a checkpoint need all writers kept out.
class ShareChecksums {
public:
    ShareChecksums(const PageStore::Parts& parts, const Safeguards& safeguards, ChecksumRef root);

    /// Fills these data members' places in `rows`, which has a row for each block. Needs the blocks' stripes locked.
    void lookUp(Range blocks, const MemberSet& members, std::span<Checksum> rows);

    /// Call it before these blocks change, so that no checkpoint lacks the space for their checksums.
    Status allocate(Range blocks) { return geometry_.hasChecksums ? tree_.allocate(blocks) : Status(); }
    /// For blocks that are in place, and that the next transaction is to vouch for.
    void put(Range blocks, std::span<const Checksum> rows);
    /// Calls `visit` with each block and row that put() was given since the last commit, in order.
    void forEachUnjournalled(const std::function<void(std::uint64_t, std::span<const Checksum>)>& visit) const;
    /// The journal now has all of those.
    void noteAllJournalled();
    /// The journal has this block, or its checksums.
    void noteJournalled(std::uint64_t block, std::span<const Checksum> row);
    /// The journal has so many more trims. Each can leave the leaves at its two ends to be rewritten.
    void noteJournalledTrims(std::size_t count) { trimmedLeafCount_ += 2 * count; }
    /// Whether enough has gathered that a checkpoint should come before it takes too much memory or time.
    [[nodiscard]] bool wantsCheckpoint() const;

    /// Has the next checkpoint recover the orphans of the pages that changed at this stamp or later.
    void recoverOrphansFrom(Stamp stamp);
    /// Writes a tree that includes what is journalled, and returns its root.
    Result<ChecksumRef> fold(const std::vector<Range>& trimmedStripes, Stamp stamp);
    /// Switches to that tree, once no reader is in the old one.
    void adopt(ChecksumRef root);
    [[nodiscard]] ChecksumRef root() const;

    /// What a job should check as it passes these stripes. It runs ahead by many leaves, since each visit costs seeks.
    [[nodiscard]] Range blocksToCheck(Range passed, bool isFirstStep) const;
    /// Checks every member's share of the pages that start within `blocks` and changed at `least` or later.
    Status check(Range blocks, Stamp least, PageStore::Mend mend, std::map<Role, std::uint64_t>& badShares);
    /// Adds what the rehearsal's loss would cost of the pages that start within `blocks`.
    Status rehearse(Range blocks, PageStore::Rehearsal& rehearsal);

private:
    Status visit(ChecksumTree::Check order);

    const Geometry& geometry_;
    bool isTrusted_;
    ChecksumTree tree_;
    RangeLock treeLock_; ///< Shared while pages are read or repaired, so that no checkpoint overwrites them meanwhile.
    mutable std::mutex mutex_;
    ChecksumRef root_;
    ChecksumTable journalled_;
    ChecksumTable unjournalled_;
    std::size_t trimmedLeafCount_ = 0;
    std::optional<Stamp> orphansFrom_;
};

} // namespace fivefold
