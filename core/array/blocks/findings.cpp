#include "core/array/blocks/findings.h"

#include <algorithm>

namespace fivefold {
namespace {

void appendRun(std::vector<Damage>& runs, Damage damage) {
    if (runs.empty() || !runs.back().join(damage)) {
        runs.push_back(std::move(damage));
    }
}

Damage damageOf(const BlockState& state, std::uint64_t block, int dataCount, Activity activity) {
    return {.blocks = {block, block + 1},
            .foundBy = activity,
            .verdict = state.result.verdict,
            .isRepaired = state.isRepaired,
            .wrong = RoleSet(state.result.wrong, dataCount).roles(),
            .suspects = RoleSet(state.result.suspects, dataCount).roles(),
            .unreadable = state.unreadable.roles(),
            .lost = state.lost.roles(),
            .firedChecks = state.result.firedChecks,
            .sampleByte = state.result.sampleByte,
            .sampleSyndrome = state.result.sampleSyndrome};
}

} // namespace

Findings::Findings(const Slice& slice, int dataCount, Activity activity) {
    for (std::uint64_t block = slice.blocks.begin; block < slice.blocks.end; ++block) {
        const BlockState& state = slice.state(block);
        const bool isReadable = state.result.isReadable();
        checked += state.source == BlockSource::Unwritten ? 0 : 1;
        unchecked += isReadable && state.lost.size() > kCorrectionBudget ? 1 : 0;
        damaged += isReadable && (state.isDamaged() || state.isRepaired) ? 1 : 0;
        repaired += isReadable && state.isRepaired ? 1 : 0;
        uncorrectable += isReadable && state.listed.data.empty() ? 0 : 1;
        if (!state.didNotHold.empty()) {
            std::ranges::for_each(state.didNotHold.roles(), [&](Role role) { ++repairsThatDidNotHold[role]; });
        }
        if (state.isDamaged()) {
            appendRun(damage, damageOf(state, block, dataCount, activity));
        }
    }
}

void Findings::append(Findings later) {
    checked += later.checked;
    unchecked += later.unchecked;
    damaged += later.damaged;
    repaired += later.repaired;
    uncorrectable += later.uncorrectable;
    for (const auto& [role, count] : later.repairsThatDidNotHold) {
        repairsThatDidNotHold[role] += count;
    }
    for (Damage& run : later.damage) {
        appendRun(damage, std::move(run));
    }
}

} // namespace fivefold
