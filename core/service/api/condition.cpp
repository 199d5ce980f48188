#include "core/service/api/condition.h"

namespace fivefold {

ArrayState stateOf(const Snapshot& snapshot) {
    const bool isAllReadable = unreadableBlocksIn(snapshot) + snapshot.array.checksumGaps.contradicted == 0;
    return std::max(snapshot.array.state, isAllReadable ? ArrayState::Healthy : ArrayState::Degraded);
}

std::uint64_t unreadableBlocksIn(const Snapshot& snapshot) {
    return std::max(snapshot.syndromes.uncorrectableBlocks, snapshot.array.lostBlocks + snapshot.array.heldBlocks);
}

bool isPartlyReadable(const ArrayStatus& status) {
    return status.state == ArrayState::Failed && status.geometry.hasChecksums &&
           std::ranges::any_of(status.members, [](const MemberStatus& member) {
               return !member.role.isParity && member.state == MemberState::Online;
           });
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

bool isRival(const SetAsideDevice& device) {
    return device.obstacle == Obstacle::None &&
           (device.reason == SetAsideReason::Duplicate || device.reason == SetAsideReason::Diverged);
}

bool awaitsTrust(const SetAsideDevice& device) {
    return isRival(device) || device.obstacle == Obstacle::Reused;
}

const SetAsideDevice* obstacleTo(const MemberStatus& member, const ArrayStatus& status) {
    const auto found = std::ranges::find_if(status.setAside, [&](const SetAsideDevice& device) {
        return device.role == member.role && device.obstacle != Obstacle::None;
    });
    const bool isAway = member.state == MemberState::Missing || member.state == MemberState::Failed;
    return isAway && found != status.setAside.end() ? &*found : nullptr;
}

std::vector<SpareStatus> readySpares(const ArrayStatus& status) {
    std::vector<SpareStatus> spares = status.spares;
    std::erase_if(spares, [](const SpareStatus& spare) { return spare.path.empty(); });
    return spares;
}

bool isWellFormed(const Snapshot& snapshot) {
    const std::size_t count = snapshot.array.members.size();
    const StripeMap& map = snapshot.map;
    const auto isCell = [](std::uint8_t cell) { return cell <= std::to_underlying(MapCell::Uncorrectable); };
    return snapshot.array.geometry.validate() && std::cmp_equal(count, snapshot.array.geometry.memberCount()) &&
           snapshot.members.size() == count && map.columns >= 0 && map.cells.size() == count * map.columns &&
           std::ranges::all_of(map.cells, isCell);
}

bool isPastRepair(const Damage& damage) {
    return !damage.isRepaired && !BlockResult{.verdict = damage.verdict}.isReadable();
}

Witness witnessOf(const Damage& damage) {
    if (damage.failedChecksum.empty()) {
        return damage.firedChecks != 0 ? Witness::Syndromes : Witness::None;
    }
    return damage.firedChecks != 0 ? Witness::Both : Witness::Checksum;
}

bool keepsItsPlace(JobKind kind) {
    return kind != JobKind::Drill && kind != JobKind::Grow;
}

bool isScrubOrCheck(JobKind kind) {
    return kind == JobKind::Scrub || kind == JobKind::Check;
}

} // namespace fivefold
