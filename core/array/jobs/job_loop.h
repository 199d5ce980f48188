#pragma once

#include "core/array/types/environment.h"
#include "core/array/types/job.h"

namespace fivefold {

struct StepLimit {
    std::uint64_t maxBytes = UINT64_MAX; ///< Of the volume.
    std::uint64_t stride = 1;            ///< How many usual steps may be taken as one.
};

/// Long work, cut into steps. No lock is held between steps.
class Job {
public:
    virtual ~Job() = default;

    virtual Status start() = 0;
    /// Does up to about the limit, and at least a stripe. True once the work is finished and recorded.
    virtual Result<bool> step(StepLimit limit) = 0;
    /// Records the place, for a later run to go on from.
    virtual Status save() = 0;
    virtual Status cancel() = 0;
    [[nodiscard]] virtual const Progress& progress() const = 0;
};

/// Runs a job to its end, or until it is told to stop; true for the former. It keeps to the limit, records its place as
/// it goes, and rests for up to three times as long as each step took while `foregroundCalls` keeps moving.
Result<bool> runJob(Job& job, JobControl& control, Clock& clock, const std::atomic<std::uint64_t>& foregroundCalls);

/// Sizes the steps of long work.
struct StepSize {
    std::uint64_t stripeBytes = 0; ///< Of the volume.
    std::uint64_t usualStripes = 0;

    /// The start of `run` that one step should take.
    [[nodiscard]] Range firstOf(Range run, StepLimit limit) const;
};

} // namespace fivefold
