#include "core/sim/raid_decoder.h"

#include "core/codec/block_syndromes.h"

namespace fivefold {

BlockResult decodeRaid(Scheme scheme, const Code& code, MemberBuffers members, std::size_t length,
                       const MemberSet& lost) {
    // RAID 5 and RAID 6 are our code with the later parities gone for good, so the same algebra serves.
    MemberSet absent = lost;
    for (int number = parityCountOf(scheme) + 1; number <= kParityCount; ++number) {
        absent = unite(absent, {code.parity(number)});
    }
    if (!survivesLoss(code, absent)) {
        return {.verdict = BlockVerdict::Uncorrectable};
    }

    const BlockSyndromes syndromes(code, members, length, absent);
    const Subspace damage = syndromes.spanWith(Subspace(code, absent));
    BlockResult result;
    if (damage.dimension() > std::ssize(absent)) {
        if (damage.dimension() < kParityCount) {
            result.wrong = membersWithin(code, damage, absent);
        }
        if (result.wrong.size() != 1) {
            return {.verdict = BlockVerdict::Uncorrectable};
        }
        result.verdict = BlockVerdict::Located;
    }

    const MemberSet unknown = unite(absent, result.wrong);
    const CheckRows weights = valueWeights(code, unknown).value();
    for (int at = 0; at < weights.count && unknown[at] < code.dataCount() + parityCountOf(scheme); ++at) {
        syndromes.apply(weights.rows[at], members[unknown[at]], !hasMember(absent, unknown[at]));
    }
    return result;
}

} // namespace fivefold
