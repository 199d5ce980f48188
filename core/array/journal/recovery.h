#pragma once

#include "core/array/journal/committer.h"
#include "core/array/journal/journal_replay.h"
#include "core/array/types/options.h"

namespace fivefold {

/// Brings the members in line with the journal that a crash left. Until it has, it keeps the array from being written.
class Recovery {
public:
    struct Parts {
        const Geometry& geometry;
        Monitor& monitor;
        Membership& membership;
        LabelWriter& labels;
        WriteAccess& access;
        AllocationMap& map;
        LostBlocks& lostBlocks;
        ShareChecksums& checksums;
        SpaceReserve& space;
        SlicePool& slices;
        JournalReplay& replay;
        const JournalWriter& journal;
        Checkpointer& checkpointer;
        Committer& committer;
    };
    /// Puts the journal's changes into the map and the checksums in memory. `freshJournalId` gives a random id, for a
    /// journal that is empty.
    Recovery(const Parts& parts, const std::function<std::uint64_t()>& freshJournalId);

    /// Writes the journal's blocks in place, and empties it. Does nothing if that is done. Needs all other work kept
    /// out.
    Status recover(FifthLoss fifthLoss, Loss loss);
    /// For an assembly that cannot recover: finds the held blocks, and writes nothing.
    void findHeldBlocks();

    /// The journal's blocks that the members present cannot complete, in order. They fail to read. Thread-safe.
    [[nodiscard]] std::vector<UndecodableBlocks> heldBlocks() const;

private:
    Status replayInPlace(std::vector<UndecodableBlocks> lostBlocks, FifthLoss fifthLoss);
    void setHeldBlocks(std::vector<UndecodableBlocks> blocks);

    Parts parts_;
    mutable std::mutex mutex_;
    std::vector<UndecodableBlocks> heldBlocks_;
};

} // namespace fivefold
