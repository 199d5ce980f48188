#pragma once

#include "core/array/jobs/checksum_restorer.h"
#include "core/array/jobs/job_loop.h"
#include "core/array/jobs/job_totals.h"
#include "core/array/journal/committer.h"

namespace fivefold {

/// Checks every written block, and repairs what the options allow. Its calls are those of Job.
class Scrub {
public:
    /// Handed to each call, since the array may be assembled anew between two steps.
    struct Parts {
        const Geometry& geometry;
        const Layout& layout;
        StepSize stepSize;
        const Clock& clock;
        Monitor& monitor;
        const Membership& membership;
        const WriteAccess& access;
        AllocationMap& map;
        LostBlocks& lostBlocks;
        ShareChecksums& checksums;
        Committer& committer;
        BlockChecker& checker;
        const ChecksumRestorer& restorer;
    };

    explicit Scrub(const ScrubOptions& options) : options_(options) {}

    Status start(const Parts& parts);
    Result<bool> step(const Parts& parts, StepLimit limit);
    Status save(const Parts& parts);
    Status cancel(const Parts& parts);
    [[nodiscard]] JobReport report(bool isFinished) const { return totals_.finish(isFinished); }
    [[nodiscard]] const Progress& progress() const { return progress_; }

private:
    Status scrubSlice(const Parts& parts, Slice& slice);
    Status applySuspects(const Parts& parts, Slice& slice, std::uint64_t block);
    Status checkMetadataUpTo(const Parts& parts, std::uint64_t stripe);
    Status restoreChecksums(const Parts& parts);
    Status finish(const Parts& parts);
    /// Records the place and the findings so far, then makes the edit.
    Status record(const Parts& parts, const std::function<void(Assembly&)>& edit);

    const ScrubOptions& options_;
    JobTotals totals_;
    std::uint64_t earlierUncorrectable_ = 0;
    bool hasMended_ = false;
    std::size_t mendedCopies_ = 0;
    std::mutex suspectsMutex_; ///< For the counts of how they fit, and so that blocks are saved one at a time.
    std::mutex restorableMutex_;
    RangeMap<bool> restorable_; ///< The blocks of this step that can be given new checksums.
    Progress progress_;
};

} // namespace fivefold
