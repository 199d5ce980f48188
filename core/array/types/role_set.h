#pragma once

#include "core/array/types/geometry.h"
#include "core/text/message.h"

#include <bitset>

namespace fivefold {

inline constexpr int kMaxMemberCount = kMaxDataCount + kParityCount;

/// A number for each role that growing does not change: D1..D254 are 0..253, and P1..P5 follow.
constexpr int slotOf(Role role) {
    return role.index(kMaxDataCount);
}
constexpr Role roleInSlot(int slot) {
    return Role::at(slot, kMaxDataCount);
}

class RoleSet {
public:
    RoleSet() = default;
    explicit RoleSet(const std::vector<Role>& roles);
    RoleSet(const MemberSet& indices, int dataCount);
    static RoleSet allData(int dataCount);
    static RoleSet allParity();
    static RoleSet everyone(int dataCount) { return allData(dataCount) | allParity(); }

    void add(Role role) { slots_.set(slotOf(role)); }
    void remove(Role role) { slots_.reset(slotOf(role)); }
    [[nodiscard]] bool has(Role role) const { return slots_[slotOf(role)]; }
    [[nodiscard]] bool empty() const { return slots_.none(); }
    [[nodiscard]] int size() const { return static_cast<int>(slots_.count()); }

    [[nodiscard]] std::vector<Role> roles() const;
    [[nodiscard]] MemberSet indices(int dataCount) const;
    /// Such as "D1, D4 and P2".
    [[nodiscard]] Message names() const;

    RoleSet& operator|=(const RoleSet& other) {
        slots_ |= other.slots_;
        return *this;
    }
    friend RoleSet operator|(RoleSet left, const RoleSet& right) { return left |= right; }
    friend RoleSet operator&(RoleSet left, const RoleSet& right) {
        left.slots_ &= right.slots_;
        return left;
    }
    friend RoleSet operator-(RoleSet left, const RoleSet& right) {
        left.slots_ &= ~right.slots_;
        return left;
    }
    bool operator==(const RoleSet&) const = default;

private:
    std::bitset<kMaxMemberCount> slots_;
};

} // namespace fivefold
