#pragma once

#include "core/array/types/geometry.h"
#include "core/text/message.h"

namespace fivefold {

inline constexpr int kMaxMemberCount = kMaxDataCount + kParityCount;

/// A number for each role that growing does not change: D1..D1024 are 0..1023, and P1..P5 follow.
constexpr int slotOf(Role role) {
    return role.index(kMaxDataCount);
}
constexpr Role roleInSlot(int slot) {
    return Role::at(slot, kMaxDataCount);
}

/// Every block has a dozen of these, so it allocates only for the roles past D59.
class RoleSet {
public:
    RoleSet() = default;
    explicit RoleSet(const std::vector<Role>& roles);
    RoleSet(const MemberSet& indices, int dataCount);
    static RoleSet allData(int dataCount);
    static RoleSet allParity();
    static RoleSet everyone(int dataCount) { return allData(dataCount) | allParity(); }

    void add(Role role);
    void remove(Role role);
    [[nodiscard]] bool has(Role role) const {
        return (wordAt(bitOf(role) / kWordBits) >> bitOf(role) % kWordBits & 1U) != 0;
    }
    [[nodiscard]] bool empty() const { return first_ == 0 && rest_.empty(); }
    [[nodiscard]] int size() const;

    /// The data members, and then the parity.
    [[nodiscard]] std::vector<Role> roles() const;
    [[nodiscard]] MemberSet indices(int dataCount) const;
    /// Such as "D1, D4 and P2".
    [[nodiscard]] Message names() const;

    RoleSet& operator|=(const RoleSet& other);
    friend RoleSet operator|(RoleSet left, const RoleSet& right) {
        left |= right;
        return left;
    }
    friend RoleSet operator&(RoleSet left, const RoleSet& right) {
        left.keep(right, 0);
        return left;
    }
    friend RoleSet operator-(RoleSet left, const RoleSet& right) {
        left.keep(right, ~Word{0});
        return left;
    }
    bool operator==(const RoleSet&) const = default;

private:
    using Word = std::uint64_t;
    static constexpr std::size_t kWordBits = 64;

    static constexpr std::size_t bitOf(Role role) { return (role.isParity ? 0 : kParityCount) + role.number - 1; }
    [[nodiscard]] Word wordAt(std::size_t at) const {
        return at == 0 ? first_ : at <= rest_.size() ? rest_[at - 1] : 0;
    }
    /// Keeps the roles that `other` has, once its words are flipped by `flip`.
    void keep(const RoleSet& other, Word flip);
    void trim();

    Word first_ = 0;         ///< P1..P5, and then D1..D59.
    std::vector<Word> rest_; ///< Never ends in zero, so that equal sets compare equal.
};

} // namespace fivefold
