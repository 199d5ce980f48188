#pragma once

#include "core/codec/rebuild_plan.h"

namespace fivefold {

/// Gives blocks their verdicts and repairs them, for BlockDecoder. It remembers the last block's members only to be
/// quicker: no answer depends on them.
class BlockJudge {
public:
    explicit BlockJudge(const Code& code) : code_(code) {}

    [[nodiscard]] const Code& code() const { return code_; }

    bool rebuild(MemberBuffers members, std::size_t length, const MemberSet& lost);
    /// After a result that is not readable, the lost members' buffers hold anything.
    BlockResult decode(MemberBuffers members, std::size_t length, const MemberSet& lost);

private:
    const RebuildPlan& planForLost(const MemberSet& lost);
    [[nodiscard]] MemberSet membersBehind(const Subspace& damage, const MemberSet& lost) const;
    [[nodiscard]] std::optional<BlockResult> repairAsBefore(MemberBuffers members, std::size_t length) const;
    bool repairScattered(const BlockSyndromes& syndromes, MemberBuffers members, BlockResult& result) const;
    void judgeDamage(const BlockSyndromes& syndromes, MemberBuffers members, BlockResult& result);

    Code code_;
    std::optional<RebuildPlan> lostPlan_;
    std::optional<RebuildPlan> repairPlan_;
    MemberSet lastWrong_;
    bool wasLastLocated_ = false; ///< Then `repairPlan_` is for `lastWrong_` and the members of `lostPlan_`.
};

} // namespace fivefold
