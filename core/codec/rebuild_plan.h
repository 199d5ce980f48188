#pragma once

#include "core/codec/block_syndromes.h"

namespace fivefold {

/// How to test and rebuild one set of members. Neighbouring blocks nearly always need the same one.
class RebuildPlan {
public:
    RebuildPlan(const Code& code, const MemberSet& members);

    [[nodiscard]] const MemberSet& members() const { return members_; }
    [[nodiscard]] const Subspace& space() const { return space_; }
    [[nodiscard]] const CheckRows& checks() const { return checks_; }
    /// False where the members' columns are dependent. The calls below need it to be true.
    [[nodiscard]] bool isPossible() const { return weights_.has_value(); }

    /// Works the members out from all the others, into one buffer each. False where the others disagree.
    [[nodiscard]] bool rebuild(MemberBuffers buffers, std::uint8_t* const* out, std::size_t length) const;

    /// Corrects the members in place, from syndromes for which the lost among them were counted as zeros.
    void apply(const BlockSyndromes& syndromes, MemberBuffers buffers, const MemberSet& lost) const;

private:
    Code code_;
    MemberSet members_;
    Subspace space_;
    CheckRows checks_;
    std::optional<CheckRows> weights_;
    std::array<Symbol, std::size_t{kParityCount} * kParityCount> weightsThenChecks_{};
};

} // namespace fivefold
