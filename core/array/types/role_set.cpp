#include "core/array/types/role_set.h"

#include <algorithm>
#include <bit>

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
    const std::size_t last = bitOf(Role::data(dataCount));
    RoleSet set;
    set.first_ = ~Word{0} << kParityCount;
    set.rest_.assign(last / kWordBits, ~Word{0});
    (set.rest_.empty() ? set.first_ : set.rest_.back()) &= ~Word{0} >> (kWordBits - 1 - last % kWordBits);
    return set;
}

RoleSet RoleSet::allParity() {
    RoleSet set;
    set.first_ = (Word{1} << kParityCount) - 1;
    return set;
}

void RoleSet::add(Role role) {
    FIVEFOLD_ASSERT(role.existsWith(kMaxDataCount));
    const std::size_t at = bitOf(role) / kWordBits;
    rest_.resize(std::max(rest_.size(), at));
    (at == 0 ? first_ : rest_[at - 1]) |= Word{1} << bitOf(role) % kWordBits;
}

void RoleSet::remove(Role role) {
    if (const std::size_t at = bitOf(role) / kWordBits; at <= rest_.size()) {
        (at == 0 ? first_ : rest_[at - 1]) &= ~(Word{1} << bitOf(role) % kWordBits);
        trim();
    }
}

int RoleSet::size() const {
    int count = std::popcount(first_);
    for (const Word word : rest_) {
        count += std::popcount(word);
    }
    return count;
}

RoleSet& RoleSet::operator|=(const RoleSet& other) {
    first_ |= other.first_;
    rest_.resize(std::max(rest_.size(), other.rest_.size()));
    for (std::size_t at = 0; at < other.rest_.size(); ++at) {
        rest_[at] |= other.rest_[at];
    }
    return *this;
}

void RoleSet::keep(const RoleSet& other, Word flip) {
    first_ &= other.first_ ^ flip;
    for (std::size_t at = 0; at < rest_.size(); ++at) {
        rest_[at] &= other.wordAt(at + 1) ^ flip;
    }
    trim();
}

void RoleSet::trim() {
    while (!rest_.empty() && rest_.back() == 0) {
        rest_.pop_back();
    }
}

std::vector<Role> RoleSet::roles() const {
    std::vector<Role> found;
    for (std::size_t at = 0; at <= rest_.size(); ++at) {
        for (Word left = wordAt(at); left != 0; left &= left - 1) {
            const int bit = static_cast<int>(at * kWordBits) + std::countr_zero(left);
            found.push_back(bit < kParityCount ? Role::parity(bit + 1) : Role::data(bit - kParityCount + 1));
        }
    }
    std::ranges::rotate(found, std::ranges::find(found, false, &Role::isParity));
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
