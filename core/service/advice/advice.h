#pragma once

#include "core/service/api/snapshot.h"

namespace fivefold {

/// What advice needs to know beyond the snapshot.
struct AdviceInputs {
    std::optional<JobView> unfinishedJob;
    std::vector<Role> pulled; ///< A sandbox's drives that can be put back.
    bool isReadOnlyByChoice = false;
    bool isClosed = false; ///< Nobody could open it.
    std::uint64_t smallestMemberBytes = 0;
};

/// Fills in the protection, the allowed actions and the headline from the rest of the snapshot. A pure function.
void advise(Snapshot& snapshot, const AdviceInputs& inputs);

/// Needs the protection and the allowed actions.
Headline headlineOf(const Snapshot& snapshot, const AdviceInputs& inputs);

} // namespace fivefold
