#pragma once

#include "core/codec/role.h"

#include <algorithm>

namespace fivefold {

/// What a code is guaranteed to correct: any faults with lost + wrongCost × wrong ≤ budget.
struct CorrectionRule {
    int budget = 0;
    int wrongCost = 2; ///< One check finds a wrong member, and another gives its value.

    [[nodiscard]] constexpr int cost(int lost, int wrong) const { return lost + wrongCost * wrong; }
    [[nodiscard]] constexpr int cost(const MemberSet& lost, const MemberSet& wrong) const {
        return cost(static_cast<int>(lost.size()), static_cast<int>(wrong.size()));
    }
    [[nodiscard]] constexpr bool covers(int lost, int wrong) const { return cost(lost, wrong) <= budget; }
    [[nodiscard]] constexpr bool covers(const MemberSet& lost, const MemberSet& wrong) const {
        return cost(lost, wrong) <= budget;
    }
    /// How many more members can be lost within the guarantee.
    [[nodiscard]] constexpr int remaining(int lost, int wrong) const { return std::max(0, budget - cost(lost, wrong)); }
    /// How many wrong members can be corrected beside the lost ones.
    [[nodiscard]] constexpr int mostWrong(int lost) const { return remaining(lost, 0) / wrongCost; }

    bool operator==(const CorrectionRule&) const = default;
};

/// Our code, where wrong members are found from the syndromes alone.
inline constexpr CorrectionRule kSyndromeRule{.budget = kCorrectionBudget};
/// Our code, where checksums name the wrong members, so that each costs what a lost one does.
inline constexpr CorrectionRule kChecksumRule{.budget = kCorrectionBudget, .wrongCost = 1};

} // namespace fivefold
