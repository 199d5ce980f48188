#pragma once

#include "core/array/blocks/block_checker.h"
#include "core/array/types/job.h"

namespace fivefold {

/// Adds up what a scrub or a rebuild finds.
class JobTotals {
public:
    /// Runs `check` on the slices of these blocks, side by side, and adds what they hold afterwards.
    Status checkBlocks(const Geometry& geometry, BlockChecker& checker, Range blocks, Activity activity,
                       const BlockChecker::SliceWork& check);

    JobReport& report() { return report_; }
    [[nodiscard]] const std::map<Role, std::uint64_t>& repairsThatDidNotHold() const { return repairsThatDidNotHold_; }
    [[nodiscard]] std::uint64_t blocksContradicted() const { return blocksContradicted_; }
    [[nodiscard]] JobReport finish(bool isFinished) const;

private:
    void narrowCandidates(const Geometry& geometry, Slice& slice);
    void add(Findings findings);

    JobReport report_;
    std::map<Role, std::uint64_t> repairsThatDidNotHold_;
    std::uint64_t blocksContradicted_ = 0;
    RoleSet suspects_;
    std::mutex searchMutex_;
    std::optional<CandidateSearch> search_;
    int dataCount_ = 0;
};

} // namespace fivefold
