#include "core/sim/checksum_decoder.h"

#include <xxhash.h>

#include <algorithm>

namespace fivefold {
namespace {

/// A copy of a block, so that a wrong guess spoils nothing.
struct BlockCopy {
    BlockCopy(MemberBuffers original, std::size_t length) : storage(original.size() * length) {
        for (const std::uint8_t* share : original) {
            members.push_back(&storage[members.size() * length]);
            std::copy_n(share, length, members.back());
        }
    }

    std::vector<std::uint8_t> storage;
    std::vector<std::uint8_t*> members;
};

/// Puts the right block in place, and names the members that were present and differed from it.
MemberSet takeOver(const BlockCopy& right, MemberBuffers members, std::size_t length, const MemberSet& lost) {
    MemberSet wrong;
    for (int member = 0; member < std::ssize(members); ++member) {
        if (!hasMember(lost, member) && !std::equal(members[member], members[member] + length, right.members[member])) {
            wrong.push_back(member);
        }
        std::copy_n(right.members[member], length, members[member]);
    }
    return wrong;
}

} // namespace

std::vector<std::uint64_t> checksumsOfData(MemberBuffers members, std::size_t length) {
    std::vector<std::uint64_t> checksums;
    for (const std::uint8_t* share : members.first(members.size() - kParityCount)) {
        checksums.push_back(XXH3_64bits(share, length));
    }
    return checksums;
}

BlockResult decodeByChecksums(const Code& code, BlockDecoder& decoder, MemberBuffers members, std::size_t length,
                              const MemberSet& lost, std::span<const std::uint64_t> checksums) {
    const int dataCount = static_cast<int>(checksums.size());
    const std::vector<std::uint64_t> found = checksumsOfData(members, length);
    MemberSet known = lost;
    for (int member = 0; member < dataCount; ++member) {
        if (found[member] != checksums[member]) {
            known = unite(known, {member});
        }
    }
    for (unsigned doubted = 0; doubted < 1U << kParityCount; ++doubted) {
        MemberSet erased = known;
        for (int parity = 0; parity < kParityCount; ++parity) {
            if ((doubted >> parity & 1U) != 0) {
                erased = unite(erased, {dataCount + parity});
            }
        }
        if (!survivesLoss(code, erased)) {
            continue;
        }
        const BlockCopy guess(members, length);
        if (decoder.rebuild(guess.members, length, erased) &&
            std::ranges::equal(checksumsOfData(guess.members, length), checksums)) {
            MemberSet wrong = takeOver(guess, members, length, lost);
            return {.verdict = wrong.empty() ? BlockVerdict::Clean : BlockVerdict::Located, .wrong = std::move(wrong)};
        }
    }
    return {.verdict = BlockVerdict::Uncorrectable};
}

} // namespace fivefold
