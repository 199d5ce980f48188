#include "core/array/assembly/assembly.h"

namespace fivefold {

void Assembly::remove(Uuid id) {
    std::erase_if(label.members, [&](const MemberRecord& record) { return record.id == id; });
    devices.erase(id);
}

const MemberDevice* Assembly::deviceOf(const MemberRecord& record) const {
    const auto found = devices.find(record.id);
    return found == devices.end() ? nullptr : &found->second;
}

bool Assembly::isUsable(const MemberRecord& record) const {
    const MemberDevice* memberDevice = deviceOf(record);
    return memberDevice != nullptr && memberDevice->device && memberDevice->fault == Fault::None &&
           !memberDevice->isOldCopy && !record.isSpare() && !record.isOffline && !record.isFailed;
}

bool Assembly::isWhole(const MemberRecord& record) const {
    return record.isAttached && record.backlog.empty() && isUsable(record);
}

RoleSet Assembly::lostRoles() const {
    RoleSet lost = RoleSet::everyone(label.geometry.dataCount());
    for (const MemberRecord& record : label.members) {
        if (isWhole(record)) {
            lost.remove(record.role());
        }
    }
    return lost;
}

RoleSet Assembly::absentRoles() const {
    RoleSet absent = RoleSet::everyone(label.geometry.dataCount());
    for (const MemberRecord& record : label.members) {
        if (isUsable(record) && record.backlog.missedFrom > kFirstStamp) {
            absent.remove(record.role());
        }
    }
    return absent;
}

bool Assembly::survives(const RoleSet& lost) const {
    return lost.size() <= kCorrectionBudget || label.geometry.survives(lost.indices(label.geometry.dataCount()));
}

} // namespace fivefold
