#include "core/array/volume/checked_read.h"
#include "core/array/volume/findings.h"
#include "core/array/volume/volume.h"
#include "core/array/volume/volume_span.h"

#include <cstring>

namespace fivefold {
namespace {

/// One read of the volume. It goes on past a bad block, and keeps the error of the first.
class VolumeReader {
public:
    VolumeReader(Engine& engine, std::uint64_t offset, Bytes into) : engine_(engine), offset_(offset), into_(into) {}

    Status run() {
        for (const VolumeSpan& span : VolumeSpan::split(engine_.geometry, {offset_, offset_ + into_.size()})) {
            std::vector<Range> ranges;
            for (const Range run : span.blocks()) {
                std::ranges::copy(engine_.slices.cut(run), std::back_inserter(ranges));
            }
            Findings findings;
            FIVEFOLD_TRY(checkSlices(engine_, ranges, Activity::Read, findings, [&](Slice& slice) {
                decodeBlocks(engine_, slice, slice.blocks);
                healBlocks(engine_, slice);
                copyOut(span, slice);
                return Status();
            }));
        }
        return status_;
    }

private:
    void copyOut(const VolumeSpan& span, const Slice& slice) {
        // So few members may all have left together, with a map that knows nothing of later writes.
        const bool isMapDoubtful = !slice.roster->survives && slice.roster->seats.size() <= kCorrectionBudget;
        const BlockState doubtful{.lost = slice.roster->lost, .result = {.verdict = BlockVerdict::Uncorrectable}};
        for (std::uint64_t block = slice.blocks.begin; block < slice.blocks.end; ++block) {
            const bool isUnwritten = slice.state(block).source == BlockSource::Unwritten;
            const BlockState& state = isUnwritten && isMapDoubtful ? doubtful : slice.state(block);
            span.forEachShare(block, [&](int index, std::uint64_t offset, std::size_t inBlock, std::size_t length) {
                std::uint8_t* target = into_.data() + (offset - offset_);
                const bool isHeld = state.holdsDataOf(Role::data(index + 1));
                if (isHeld && !isUnwritten) {
                    std::memcpy(target, slice.share(index, block).data() + inBlock, length);
                } else {
                    std::memset(target, 0, length);
                }
                if (!isHeld) {
                    noteBadBlock(state, offset);
                }
            });
        }
    }

    void noteBadBlock(const BlockState& state, std::uint64_t offset) {
        const std::scoped_lock held(statusMutex_);
        if (status_ || offset < status_.error().offset) {
            status_ = std::unexpected(uncorrectableError(state, offset));
        }
    }

    Engine& engine_;
    std::uint64_t offset_;
    Bytes into_;
    std::mutex statusMutex_;
    Status status_;
};

} // namespace

Status readVolume(Engine& engine, std::uint64_t offset, Bytes into) {
    return VolumeReader(engine, offset, into).run();
}

std::vector<Range> lostVolumeRanges(Engine& engine, std::size_t limit, const std::vector<Range>& uncorrectable) {
    const Geometry& geometry = engine.geometry;
    RangeMap<bool> lost;
    const RoleSet allData = RoleSet::allData(engine.dataCount);
    std::vector<std::pair<Range, RoleSet>> unreadable;
    for (const auto& [blocks, loss] : engine.lostBlocks.runs()) {
        // A block is left unrebuilt only where it cannot be decoded, and then all of it fails to read.
        unreadable.emplace_back(blocks, loss.unrebuilt.empty() ? loss.data : allData);
    }
    for (const Range blocks : uncorrectable) {
        unreadable.emplace_back(blocks.within(geometry.blocksOf(engine.allStripes())), allData);
    }
    for (const std::uint64_t block : engine.heldBlocks()) {
        unreadable.emplace_back(Range{block, block + 1}, allData);
    }
    for (const auto& [blocks, roles] : unreadable) {
        for (const Group& group : geometry.groups()) {
            const RoleSet ofGroup =
                RoleSet::allData(group.firstIndex + group.dataCount) - RoleSet::allData(group.firstIndex);
            const MemberSet indices = (ofGroup & roles).indices(engine.dataCount);
            for (std::uint64_t block = blocks.begin; block < blocks.end && !indices.empty() && lost.size() <= limit;) {
                Range part = blocks.within({block, roundUp(block + 1, geometry.blocksPerChunk())});
                if (part.size() == geometry.blocksPerChunk() && std::cmp_equal(indices.size(), group.dataCount)) {
                    // Whole stripes are one run of the volume, however many they are.
                    part.end = blocks.end - blocks.end % geometry.blocksPerChunk();
                    const std::uint64_t offset = geometry.volumeOffset(block, group.firstIndex);
                    lost.assign({offset, offset + part.size() * kBlockSize * group.dataCount}, true);
                } else {
                    for (const int index : indices) {
                        const std::uint64_t offset = geometry.volumeOffset(block, index);
                        lost.assign({offset, offset + part.size() * kBlockSize}, true);
                    }
                }
                block = part.end;
            }
        }
    }
    std::vector<Range> ranges;
    for (const auto& run : lost.runs()) {
        if (ranges.size() < limit) {
            ranges.push_back(run.range);
        }
    }
    return ranges;
}

} // namespace fivefold
