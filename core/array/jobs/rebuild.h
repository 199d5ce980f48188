#pragma once

#include "core/array/jobs/job_loop.h"
#include "core/array/jobs/job_totals.h"
#include "core/array/journal/committer.h"

#include <set>

namespace fivefold {

/// Gives every attached member the stripes of its backlog, in one pass. Its place is the members' own, so a target that
/// joins, leaves or returns between steps needs no special care. Its calls are those of Job.
class Rebuild {
public:
    /// Handed to each call, since the array may be assembled anew between two steps.
    struct Parts {
        const Geometry& geometry;
        const Layout& layout;
        StepSize stepSize;
        Monitor& monitor;
        Membership& membership;
        MemberIo& io;
        const WriteAccess& access;
        AllocationMap& map;
        LostBlocks& lostBlocks;
        ShareChecksums& checksums;
        Committer& committer;
        BlockChecker& checker;
    };

    Status start(const Parts& parts);
    Result<bool> step(const Parts& parts, StepLimit limit);
    static Status save(const Parts& parts);
    /// Also lets go of a replacement whose old member still works.
    static Status cancel(const Parts& parts);
    [[nodiscard]] JobReport report(bool isFinished) const { return totals_.finish(isFinished); }
    [[nodiscard]] const Progress& progress() const { return progress_; }

private:
    static Status record(const Parts& parts, const std::function<void(Assembly&)>& edit);
    /// Members that vanish on the way are no reason to give anything up: they may be back.
    [[nodiscard]] Status checkNoneVanished(const Parts& parts) const;
    Status copyMetadata(const Parts& parts, Range passed, bool isFirstStep, Stamp least);
    Status rebuildSlice(const Parts& parts, Slice& slice);
    /// True if no target is left afterwards.
    Result<bool> completeFinishedTargets(const Parts& parts);

    JobTotals totals_;
    RoleSet lostAtStart_;
    std::optional<Stamp> orphansFrom_; ///< Set until a revival has recovered its checksums.
    std::atomic<std::uint64_t> blocksListed_ = 0;
    std::vector<Uuid> targetIds_; ///< Everyone that this run set out to rebuild, and has not yet.
    std::set<Uuid> mendedIds_;    ///< Those that this run has begun to give the map.
    Progress progress_;
};

} // namespace fivefold
