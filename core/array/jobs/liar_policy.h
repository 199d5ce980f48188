#pragma once

#include "core/array/assembly/assembly.h"

namespace fivefold {

inline constexpr std::uint64_t kRepairsThatMayNotHold = 8;
inline constexpr int kWrongScrubsInARowAllowed = 4;

/// Counts each member's wrong scrubs at the end of a repairing scrub, and fails one that keeps lying: more than
/// kRepairsThatMayNotHold of its repairs were wrong again when read back, or it was wrong in more than
/// kWrongScrubsInARowAllowed scrubs in a row.
///
/// A liar is still right in most blocks, so it is failed only when that cannot cost data: the scrub has just left no
/// block uncorrectable, it is the only such member, and a wrong member could still be corrected without it.
/// Returns its role.
std::optional<Role> failPersistentLiar(Assembly& assembly, const std::map<Role, std::uint64_t>& repairsThatDidNotHold,
                                       bool wasAnyUncorrectable);

} // namespace fivefold
