#include "core/array/blocks/findings.h"

#include "core/codec/block_symbols.h"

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
            .sampleSyndrome = sampleOf(state.result),
            .failedChecksum = state.checksums.failed.roles(),
            .verified = state.checksums.verified.roles()};
}

} // namespace

Findings::Findings(const Slice& slice, const Geometry& geometry, Activity activity) {
    for (std::uint64_t block = slice.blocks.begin; block < slice.blocks.end; ++block) {
        const BlockState& state = slice.state(block);
        const bool isReadable = state.result.isReadable();
        checked += state.source == BlockSource::Unwritten ? 0 : 1;
        const bool isUnchecked =
            geometry.hasChecksums ? !state.checksums.uncovered.empty() : state.lost.size() > kCorrectionBudget;
        const bool isContradicted = !state.checksums.contradicted.empty();
        unchecked += isReadable && isUnchecked ? 1 : 0;
        gaps.unknown += !isContradicted && !state.checksums.unknown.empty() ? 1 : 0;
        gaps.contradicted += isContradicted ? 1 : 0;
        damaged += isReadable && (state.isDamaged() || state.isRepaired) ? 1 : 0;
        repaired += isReadable && state.isRepaired ? 1 : 0;
        uncorrectable += isReadable && state.listed.data.empty() && !isContradicted ? 0 : 1;
        if (!state.didNotHold.empty()) {
            std::ranges::for_each(state.didNotHold.roles(), [&](Role role) { ++repairsThatDidNotHold[role]; });
        }
        if (state.isDamaged()) {
            appendRun(damage, damageOf(state, block, geometry.dataCount(), activity));
        }
    }
}

void Findings::append(Findings later) {
    checked += later.checked;
    unchecked += later.unchecked;
    gaps.unknown += later.gaps.unknown;
    gaps.contradicted += later.gaps.contradicted;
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
