#pragma once

#include "core/array/checksums/gap_log.h"
#include "core/array/journal/checkpointer.h"
#include "core/array/members/write_access.h"
#include "core/array/types/range_lock.h"

namespace fivefold {

/// Makes writes durable, in the order that leaves no write hole. After a failure, the next call takes up where this one
/// stopped. Thread-safe: it owns the write gate, which writers share and a commit takes alone.
class Committer {
public:
    struct Parts {
        const Geometry& geometry;
        const Layout& layout;
        const Safeguards& safeguards;
        Monitor& monitor;
        Membership& membership;
        MemberIo& io;
        LabelWriter& labels;
        const WriteAccess& access;
        AllocationMap& map;
        LostBlocks& lostBlocks;
        ShareChecksums& checksums;
        const GapLog& gaps;
        SpaceReserve& space;
        WriteBatch& batch;
        JournalWriter& journal;
        Checkpointer& checkpointer;
    };
    explicit Committer(const Parts& parts) : parts_(parts) {}

    /// Runs `change` beside other writers, once the batch has that much room.
    Status withRoom(const WriteBatch::Room& room, const std::function<Status()>& change);

    /// Journals the batch, then writes it in place.
    Status commit();
    /// Commits, then empties the journal.
    Status sync();
    enum class Settle { No, Yes };
    /// Syncs, flushes whatever else was written to the members, and only then records an edit to the label.
    Status recordAfterFlush(const std::function<void(Assembly&)>& edit, Settle settle = Settle::No);

    /// Makes a checkpoint that recovers the orphans among the pages of checksums.
    Status recoverOrphans(Stamp changedFrom);

    /// Runs `work` with all other writers kept out.
    Status alone(const std::function<Status()>& work);
    /// Within alone(), for a batch that waits for space: journals this trim ahead of it, and frees the stripes at once.
    Status trimAhead(Range stripes);

    /// Needs all writers kept out.
    [[nodiscard]] bool hasUnflushedWrites() const;

private:
    // These need the gate alone.
    Status commitOrMakeRoom();
    Status commitBatch();
    Status journalBatch();
    Status journalTrims(const std::vector<StripeChanges::Run>& trims);
    Status append(const JournalHeader& header);
    Status writeBatchInPlace();
    void updateLostList();
    void noteChecksumGaps();
    [[nodiscard]] bool isTrimmed(const WriteBatch::Entry& entry) const;

    Parts parts_;
    RangeLock gate_;
    std::atomic<bool> isAllCommitted_ = false; ///< Changed only under the gate, but read without it.
    bool isBatchJournalled_ = false;
    bool areBatchTrimsJournalled_ = false;
};

} // namespace fivefold
