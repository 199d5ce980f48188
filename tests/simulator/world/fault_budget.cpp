#include "tests/simulator/world/fault_budget.h"

#include <algorithm>

namespace fivefold::test {

void FaultBudget::observe(const ArrayStatus& status) {
    for (const MemberStatus& member : status.members) {
        for (const std::string& drive : {member.path, member.replacementPath}) {
            if (!drive.empty()) {
                roles_[drive] = member.role;
            }
        }
        if (member.state != MemberState::Online) {
            lost_.insert(member.role);
        }
    }
}

void FaultBudget::settle(const ArrayStatus& status) {
    lost_.clear();
    observe(status);
}

bool FaultBudget::tryLose(const std::string& drive) {
    const std::optional<Role> role = roleOf(drive);
    if (!role) {
        return false;
    }
    const bool isNew = lost_.insert(*role).second;
    if (isNew && spent() > kCorrectionBudget) {
        lost_.erase(*role);
        return false;
    }
    return true;
}

bool FaultBudget::tryTaint(const std::string& drive, Harm harm) {
    if (!roleOf(drive)) {
        return false;
    }
    const std::map<std::string, Harm> before = taints_;
    taints_[drive] = std::max(taints_[drive], harm);
    if (spent() > kCorrectionBudget) {
        taints_ = before;
        return false;
    }
    return true;
}

std::optional<Role> FaultBudget::roleOf(const std::string& drive) const {
    const auto found = roles_.find(drive);
    return found == roles_.end() ? std::nullopt : std::optional(found->second);
}

bool FaultBudget::mayBeWrong(Role role) const {
    return std::ranges::any_of(
        taints_, [&](const auto& taint) { return taint.second == Harm::Wrong && roleOf(taint.first) == role; });
}

int FaultBudget::spent() const {
    std::map<Role, Harm> harms;
    for (const Role role : lost_) {
        harms[role] = Harm::Lost;
    }
    for (const auto& [drive, harm] : taints_) {
        Harm& worst = harms[*roleOf(drive)];
        worst = std::max(worst, harm);
    }
    int sum = 0;
    for (const auto& [role, harm] : harms) {
        sum += harm == Harm::Wrong ? wrongCost_ : harm == Harm::Lost ? 1 : 0;
    }
    return sum;
}

} // namespace fivefold::test
