#pragma once

#include "core/codec/block_decoder.h"
#include "tests/support/random.h"

#include <algorithm>
#include <numeric>

namespace fivefold::test {

/// Distinct members in random order.
inline std::vector<int> pickMembers(std::mt19937_64& random, int memberCount, int count) {
    std::vector<int> picked;
    while (std::ssize(picked) < count) {
        const int member = static_cast<int>(random() % memberCount);
        if (!hasMember(picked, member)) {
            picked.push_back(member);
        }
    }
    return picked;
}

/// Two disjoint sets of members.
struct Damage {
    MemberSet lost;
    MemberSet wrong;

    static Damage pick(std::mt19937_64& random, int memberCount, int lostCount, int wrongCount) {
        const std::vector<int> all = pickMembers(random, memberCount, lostCount + wrongCount);
        Damage damage{{all.begin(), all.begin() + lostCount}, {all.begin() + lostCount, all.end()}};
        std::ranges::sort(damage.lost);
        std::ranges::sort(damage.wrong);
        return damage;
    }
};

/// An encoded block of random data, with a copy to compare against.
struct TestBlock {
    std::vector<std::vector<std::uint8_t>> members;
    std::vector<std::vector<std::uint8_t>> written;
    std::size_t length;

    TestBlock(std::mt19937_64& random, int dataCount, std::size_t bytes = kBlockSize, int fieldBits = 8)
        : length(bytes) {
        for (int member = 0; member < dataCount + kParityCount; ++member) {
            members.push_back(randomBytes(random, length));
        }
        BlockDecoder(dataCount, fieldBits).encode(buffers(), length);
        written = members;
    }

    std::vector<std::uint8_t*> buffers() {
        std::vector<std::uint8_t*> pointers;
        pointers.reserve(members.size());
        for (auto& member : members) {
            pointers.push_back(member.data());
        }
        return pointers;
    }

    void scramble(std::mt19937_64& random, const MemberSet& set) {
        for (const int member : set) {
            members[member] = randomBytes(random, length);
        }
    }
};

} // namespace fivefold::test
