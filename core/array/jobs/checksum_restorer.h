#pragma once

#include "core/array/blocks/block_checker.h"
#include "core/array/journal/committer.h"

namespace fivefold {

/// Gives new checksums to shares that have lost theirs, where a check of the code still vouches for them. They go
/// through the journal as those of a first write do. Thread-safe.
class ChecksumRestorer {
public:
    struct Parts {
        const Geometry& geometry;
        AllocationMap& map;
        ShareChecksums& checksums;
        GapLog& gaps;
        SlicePool& slices;
        WriteBatch& batch;
        Committer& committer;
        BlockChecker& checker;
    };
    explicit ChecksumRestorer(const Parts& parts) : parts_(parts) {}

    static bool canRestore(const BlockState& state);
    /// Reads the blocks afresh, since they may have changed. Says how many it restored. Needs no lock held.
    [[nodiscard]] Result<std::uint64_t> restore(Range blocks) const;

private:
    [[nodiscard]] std::uint64_t restoreLocked(Range blocks) const;

    Parts parts_;
};

} // namespace fivefold
