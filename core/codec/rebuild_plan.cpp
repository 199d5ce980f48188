#include "core/codec/rebuild_plan.h"

#include <algorithm>

namespace fivefold {

RebuildPlan::RebuildPlan(const Code& code, const MemberSet& members)
    : code_(code), members_(members), space_(code, members), checks_(space_.checks()),
      weights_(valueWeights(code, members)) {
    for (int row = 0; row < kParityCount && weights_; ++row) {
        std::ranges::copy(row < weights_->count ? weights_->rows[row] : checks_.rows[row - weights_->count],
                          &weightsThenChecks_[row * kParityCount]);
    }
}

bool RebuildPlan::rebuild(MemberBuffers buffers, std::uint8_t* const* out, std::size_t length) const {
    return kernelsFor(code_, length)
        .rebuild(PresentBuffers(buffers, members_).pointers(), code_.dataCount(), weightsThenChecks_.data(), out,
                 static_cast<int>(members_.size()), length);
}

void RebuildPlan::apply(const BlockSyndromes& syndromes, MemberBuffers buffers, const MemberSet& lost) const {
    for (int at = 0; at < weights_->count; ++at) {
        syndromes.apply(weights_->rows[at], buffers[members_[at]], !hasMember(lost, members_[at]));
    }
}

} // namespace fivefold
