#include "core/array/jobs/drill.h"

#include <algorithm>

namespace fivefold {

Status Drill::start(const Parts& parts) {
    for (const Role role : roles_) {
        FIVEFOLD_TRY(parts.geometry.checkHas(role));
    }
    const RoleSet lost = parts.membership.active()->lost | RoleSet(roles_);
    isSurvivable_ = parts.geometry.survives(lost.indices(parts.geometry.dataCount()));
    pages_.without = RoleSet(roles_);
    progress_.totalBytes = parts.map.writtenStripes() * parts.geometry.stripeBytes();
    return {};
}

Result<bool> Drill::step(const Parts& parts, StepLimit limit) {
    const Range run = parts.map.firstRun({progress_.nextStripe, parts.geometry.stripeCount});
    if (run.empty() || !isSurvivable_) {
        return true;
    }
    const Range stripes = parts.stepSize.firstOf(run, limit);
    const std::uint64_t firstBlock = parts.geometry.blocksOf(stripes).begin;
    FIVEFOLD_TRY(
        parts.checksums.rehearse(parts.checksums.blocksToCheck({progress_.nextStripe, stripes.end}, false), pages_));
    std::erase_if(pages_.gaps, [&](const auto& gap) { return gap.first.end <= firstBlock; });
    FIVEFOLD_TRY(parts.checker.forEachSlice({parts.geometry.blocksOf(stripes)}, [&](Slice& slice) {
        drillSlice(parts, slice);
        return Status();
    }));
    progress_.nextStripe = stripes.end;
    progress_.doneBytes += stripes.size() * parts.geometry.stripeBytes();
    progress_.totalBytes = std::max(progress_.totalBytes, progress_.doneBytes);
    return false;
}

void Drill::drillSlice(const Parts& parts, Slice& slice) {
    const Range blocks = slice.blocks;
    BlockBuffer trial(parts.geometry.memberCount(), 1);
    for (std::uint64_t block = blocks.begin; block < blocks.end; ++block) {
        const BlockState& state = slice.state(block);
        if (state.source == BlockSource::Unwritten) {
            continue;
        }
        // Copied before it is corrected, so that the drill meets the other members' damage as a real loss would.
        trial.copyBlock(0, slice.buffer, slice.slotOf(block));
        const RoleSet gone = state.lost | RoleSet(roles_);
        const MemberSet goneIndices = gone.indices(parts.geometry.dataCount());
        for (const int index : goneIndices) {
            std::ranges::fill(trial.share(index, 0), 0);
        }
        parts.checker.decode(slice, {block, block + 1});
        const auto [rehearsed, found] =
            parts.geometry.hasChecksums && state.source == BlockSource::Members
                ? slice.checksumDecoder.decode(trial.members(0), gone, checksumsLeft(slice.checksums(block), block))
                : ChecksumDecoder::Outcome{slice.decoder.decode(trial.members(0), kBlockSize, goneIndices)};
        bool isRight = state.result.isReadable() && rehearsed.isReadable() && found.uncovered.empty();
        for (int index = 0; index < trial.memberCount() && isRight; ++index) {
            isRight = std::ranges::equal(trial.share(index, 0), slice.share(index, block));
        }
        ++blocksChecked_;
        blocksFailed_ += isRight ? 0 : 1;
    }
}

std::vector<Checksum> Drill::checksumsLeft(std::span<const Checksum> row, std::uint64_t block) const {
    std::vector<Checksum> left(row.begin(), row.end());
    for (const auto& [blocks, roles] : pages_.gaps) {
        for (const int index : blocks.contains(block) ? roles.indices(static_cast<int>(row.size())) : MemberSet()) {
            left[index] = kUnknownChecksum;
        }
    }
    return left;
}

DrillReport Drill::report(bool isFinished) const {
    return {isFinished, isSurvivable_, blocksChecked_, blocksFailed_};
}

} // namespace fivefold
