#pragma once

#include "core/array/blocks/findings.h"
#include "core/array/checksums/gap_log.h"
#include "core/array/journal/journal_replay.h"
#include "core/array/journal/write_batch.h"
#include "core/array/members/write_access.h"
#include "core/array/metadata/allocation_map.h"
#include "core/array/metadata/lost_blocks.h"
#include "core/array/types/range_lock.h"

namespace fivefold {

/// Asks `test` once about each block, and calls `visit` with each run of those that pass.
template <typename Test, typename Visit>
void forEachRun(Range blocks, Test test, Visit visit) {
    for (Range run{blocks.begin, blocks.begin}; run.end < blocks.end; run.begin = ++run.end) {
        while (run.end < blocks.end && test(run.end)) {
            ++run.end;
        }
        if (!run.empty()) {
            visit(run);
        }
    }
}

/// Reads blocks from wherever their newest contents are, decodes them, and repairs the wrong shares. Every read,
/// partial write, scrub and rebuild goes through it. Thread-safe: it owns the stripe locks.
class BlockChecker {
public:
    struct Parts {
        const Geometry& geometry;
        const Layout& layout;
        const Safeguards& safeguards;
        Workers& workers;
        Monitor& monitor;
        Membership& membership;
        MemberIo& io;
        const WriteAccess& access;
        AllocationMap& map;
        LostBlocks& lostBlocks;
        ShareChecksums& checksums;
        GapLog& gaps;
        SlicePool& slices;
        const WriteBatch& batch;
        const JournalReplay& replay;
    };
    explicit BlockChecker(const Parts& parts) : parts_(parts) {}

    using SliceWork = std::function<Status(Slice&)>;
    /// The data members whose shares of a block are needed. With checksums, no others are read if those are sound.
    using Wanted = std::function<RoleSet(std::uint64_t block)>;
    /// Cuts the runs of blocks into slices, then fetches each and runs `work` on it, side by side, with its stripes
    /// locked for reading. Leaves what the slices then hold in `findings`, and reports it, also where the work failed.
    Status checkSlices(const std::vector<Range>& runs, Activity activity, Findings& findings, const SliceWork& work);
    /// The same for a read of the volume: `work` gets slices that are decoded and repaired. Goes without late members
    /// wherever that is certain to give the same bytes.
    Status readSlices(const std::vector<Range>& runs, const Wanted& wanted, const SliceWork& work);
    /// Reads again, with every member, where a late one has since failed its read. False if there is no such place.
    bool recheckLateFailure();
    /// As checkSlices(), with nothing reported.
    Status forEachSlice(const std::vector<Range>& runs, const SliceWork& work);

    /// Keeps readers and other writers out of these stripes.
    RangeLock::Guard lockForChange(Range stripes) { return stripeLocks_.exclusive(stripes); }
    [[nodiscard]] bool isLockedForChange(Range stripes) const { return stripeLocks_.isHeldAlone(stripes); }

    // The rest needs the stripes' lock, in either way.

    /// Loads part of the slice as the members hold it, with nothing decoded.
    void fetch(Slice& slice, Range blocks) { fetch(slice, blocks, Wait::ForAll, {}); }
    /// Corrects the fetched blocks in memory, and fills in the lost members. Reads a skipped share after all where the
    /// others leave any doubt.
    void decode(Slice& slice, Range blocks);
    /// Leaves the wanted shares right in the slice, where they can be had.
    void load(Slice& slice, Range blocks, const Wanted& wanted) { load(slice, blocks, wanted, Wait::ForAll, {}); }
    /// Fetches and decodes one block afresh, trying every member.
    void refetch(Slice& slice, std::uint64_t block);

    enum class ReadBack { No, Yes };
    /// Writes the corrections back, where the array may. No journal is needed: a torn repair leaves the same members
    /// wrong.
    void repair(Slice& slice, ReadBack readBack = ReadBack::No);

private:
    enum class Wait { ForAll, NotForTheLate };

    /// `onQueued` is to be called once the first reads have their places in the drives' queues.
    using Load = std::function<void(Slice&, std::function<void()> onQueued)>;

    Status runSlices(const std::vector<Range>& cuts, const Load& load,
                     const std::function<Status(Slice&, std::size_t)>& work);
    Status runAndReport(const std::vector<Range>& runs, const Load& load, Activity activity, Findings& findings,
                        const SliceWork& work);
    [[nodiscard]] Load fetchAll();

    // block_fetch.cpp
    void fetch(Slice& slice, Range blocks, Wait wait, std::function<void()> onQueued);
    void load(Slice& slice, Range blocks, const Wanted& wanted, Wait wait, std::function<void()> onQueued);
    void loadByChecksums(Slice& slice, Range blocks, const Wanted& wanted, Wait wait, std::function<void()> onQueued);
    void lookUpChecksums(Slice& slice, Range blocks, const RoleSet& roles);
    /// Reads, of each block's set of members, those that have not been asked yet.
    void readShares(Slice& slice, Range blocks, std::vector<RoleSet> roles, Wait wait, std::function<void()> onQueued);
    Transfers planReads(Slice& slice, Range blocks, std::vector<RoleSet> roles) const;
    [[nodiscard]] IoRunner::Options patienceFor(const Slice& slice) const;
    [[nodiscard]] bool isCertainWithoutLate(const BlockState& state) const;

    // block_decode.cpp
    void decodeBlock(Slice& slice, std::uint64_t block, bool isCodeword);
    void decodeWithStaleShares(Slice& slice, std::uint64_t block);
    void noteGaps(const Slice& slice, std::uint64_t block);
    [[nodiscard]] bool isCertainWithoutSkipped(const BlockState& state) const;

    [[nodiscard]] std::vector<Range> cut(const std::vector<Range>& runs) const;
    void lookUp(Slice& slice, Range blocks);
    void readRepairsBack(Slice& slice, const Transfers& writes);
    [[nodiscard]] bool holdsBlock(const ActiveMember& member, std::uint64_t block, const BlockState& state) const;
    [[nodiscard]] RoleSet rolesToRepair(const BlockState& state) const;
    [[nodiscard]] Range blocksOf(const IoRequest& request) const;

    Parts parts_;
    RangeLock stripeLocks_; ///< By stripe: shared to read or repair, exclusive to change.
    /// Held until a long slice's reads are queued. Neighbours that swapped places would cost each drive three seeks.
    std::mutex longReadOrder_;
    /// How many long reads in a row have found a data member late. While that lasts, parity is read from the start.
    std::atomic<int> lateReadsInARow_ = 0;
};

/// The error for a data member's block that a slice does not hold.
Error uncorrectableError(const BlockState& state, Role role, std::uint64_t volumeOffset);

} // namespace fivefold
