#include "core/array/jobs/liar_policy.h"

namespace fivefold {

std::optional<Role> failPersistentLiar(Assembly& assembly, const std::map<Role, std::uint64_t>& repairsThatDidNotHold,
                                       bool wasAnyUncorrectable) {
    std::vector<MemberRecord*> liars;
    for (MemberRecord& record : assembly.label.members) {
        const bool wasWrong = std::exchange(record.isWrongInThisScrub, false);
        if (!assembly.isWhole(record)) {
            continue;
        }
        record.wrongScrubsInARow =
            static_cast<std::uint8_t>(wasWrong ? std::min(record.wrongScrubsInARow + 1, UINT8_MAX) : 0);
        const auto undone = repairsThatDidNotHold.find(record.role());
        if (record.wrongScrubsInARow > kWrongScrubsInARowAllowed ||
            (undone != repairsThatDidNotHold.end() && undone->second > kRepairsThatMayNotHold)) {
            liars.push_back(&record);
        }
    }
    const int lostWithoutIt = assembly.lostRoles().size() + 1;
    if (liars.size() != 1 || wasAnyUncorrectable || !assembly.label.geometry.rule().covers(lostWithoutIt, 1)) {
        return std::nullopt;
    }
    liars.front()->isFailed = true;
    return liars.front()->role();
}

} // namespace fivefold
