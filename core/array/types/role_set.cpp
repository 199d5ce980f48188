#include "core/array/types/role_set.h"

namespace fivefold {

RoleSet::RoleSet(const std::vector<Role>& roles) {
    for (const Role role : roles) {
        add(role);
    }
}

RoleSet::RoleSet(const MemberSet& indices, int dataCount) {
    for (const int index : indices) {
        add(Role::at(index, dataCount));
    }
}

RoleSet RoleSet::allData(int dataCount) {
    RoleSet set;
    set.slots_ = ~set.slots_ >> (kMaxMemberCount - dataCount);
    return set;
}

RoleSet RoleSet::allParity() {
    RoleSet set;
    set.slots_ = ~set.slots_ << kMaxDataCount;
    return set;
}

std::vector<Role> RoleSet::roles() const {
    std::vector<Role> found;
    const std::size_t count = slots_.count();
    for (int slot = 0; found.size() < count; ++slot) {
        if (slots_[slot]) {
            found.push_back(roleInSlot(slot));
        }
    }
    return found;
}

MemberSet RoleSet::indices(int dataCount) const {
    MemberSet found;
    for (const Role role : roles()) {
        found.push_back(role.index(dataCount));
    }
    return found;
}

Message RoleSet::names() const {
    return Message::compose("{}", roles());
}

} // namespace fivefold
