#include "core/service/api/condition.h"

namespace fivefold {

ArrayState stateOf(const Snapshot& snapshot) {
    return std::max(snapshot.array.state,
                    unreadableBlocksIn(snapshot) > 0 ? ArrayState::Degraded : ArrayState::Healthy);
}

std::uint64_t unreadableBlocksIn(const Snapshot& snapshot) {
    return std::max(snapshot.syndromes.uncorrectableBlocks, snapshot.array.lostBlocks + snapshot.array.heldBlocks);
}

std::vector<Role> membersToRebuild(const ArrayStatus& status) {
    std::vector<Role> roles;
    for (const MemberStatus& member : status.members) {
        if (member.state == MemberState::Stale || member.state == MemberState::Rebuilding ||
            !member.replacementPath.empty()) {
            roles.push_back(member.role);
        }
    }
    return roles;
}

bool awaitsTrust(const SetAsideDevice& device) {
    return device.reason == SetAsideReason::Duplicate || device.reason == SetAsideReason::Diverged ||
           device.obstacle == Obstacle::Reused;
}

std::vector<SpareStatus> readySpares(const ArrayStatus& status) {
    std::vector<SpareStatus> spares = status.spares;
    std::erase_if(spares, [](const SpareStatus& spare) { return spare.path.empty(); });
    return spares;
}

bool isPastRepair(const Damage& damage) {
    return !damage.isRepaired && !BlockResult{.verdict = damage.verdict}.isReadable();
}

bool keepsItsPlace(JobKind kind) {
    return kind != JobKind::Drill && kind != JobKind::Grow;
}

bool isScrubOrCheck(JobKind kind) {
    return kind == JobKind::Scrub || kind == JobKind::Check;
}

} // namespace fivefold
