#pragma once

#include "core/array/blocks/block_checker.h"
#include "core/array/jobs/job_loop.h"

namespace fivefold {

/// Decodes every written block twice, with and without some members, and compares the two. Its calls are those of Job.
class Drill {
public:
    /// Handed to each call, since the array may be assembled anew between two steps.
    struct Parts {
        const Geometry& geometry;
        StepSize stepSize;
        const Membership& membership;
        AllocationMap& map;
        ShareChecksums& checksums;
        BlockChecker& checker;
    };

    explicit Drill(const std::vector<Role>& roles) : roles_(roles) {}

    Status start(const Parts& parts);
    Result<bool> step(const Parts& parts, StepLimit limit);
    static Status save(const Parts& /*parts*/) { return {}; }
    static Status cancel(const Parts& /*parts*/) { return {}; }
    [[nodiscard]] DrillReport report(bool isFinished) const;
    [[nodiscard]] const Progress& progress() const { return progress_; }

private:
    void drillSlice(const Parts& parts, Slice& slice);
    [[nodiscard]] std::vector<Checksum> checksumsLeft(std::span<const Checksum> row, std::uint64_t block) const;

    const std::vector<Role>& roles_;
    PageStore::Rehearsal pages_;
    bool isSurvivable_ = false;
    std::atomic<std::uint64_t> blocksChecked_ = 0;
    std::atomic<std::uint64_t> blocksFailed_ = 0;
    Progress progress_;
};

} // namespace fivefold
