#include "core/array/volume/volume_reader.h"

#include "core/array/types/rounding.h"
#include "core/array/volume/volume_span.h"

#include <cstring>

namespace fivefold {
namespace {

/// One read of the volume. It goes on past a bad block, and keeps the error of the first.
class VolumeReader {
public:
    VolumeReader(std::uint64_t offset, Bytes into) : offset_(offset), into_(into) {}

    Status run(const Geometry& geometry, BlockChecker& checker) {
        for (const VolumeSpan& span : VolumeSpan::split(geometry, {offset_, offset_ + into_.size()})) {
            Findings findings;
            FIVEFOLD_TRY(checker.checkSlices(span.blocks(), Activity::Read, findings, [&](Slice& slice) {
                checker.decode(slice, slice.blocks);
                checker.repair(slice);
                copyOut(span, slice);
                return Status();
            }));
        }
        return status_;
    }

private:
    void copyOut(const VolumeSpan& span, const Slice& slice) {
        // So few members may all have left together, with a map that knows nothing of later writes.
        const bool isMapDoubtful = !slice.active->survives && slice.active->members.size() <= kCorrectionBudget;
        const BlockState doubtful{.lost = slice.active->lost, .result = {.verdict = BlockVerdict::Uncorrectable}};
        for (std::uint64_t block = slice.blocks.begin; block < slice.blocks.end; ++block) {
            const bool isUnwritten = slice.state(block).source == BlockSource::Unwritten;
            const BlockState& state = isUnwritten && isMapDoubtful ? doubtful : slice.state(block);
            span.forEachShare(block, [&](int index, std::uint64_t offset, std::size_t inBlock, std::size_t length) {
                FIVEFOLD_ASSERT(Range{offset_, offset_ + into_.size()}.covers({offset, offset + length}));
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

    std::uint64_t offset_;
    Bytes into_;
    std::mutex statusMutex_;
    Status status_;
};

} // namespace

Status readVolume(const Geometry& geometry, BlockChecker& checker, std::uint64_t offset, Bytes into) {
    return VolumeReader(offset, into).run(geometry, checker);
}

std::vector<Range> unreadableVolumeRanges(const Geometry& geometry, const std::vector<LostList::Run>& listed,
                                          const std::vector<Range>& undecodable, std::size_t limit) {
    RangeMap<bool> lost;
    const RoleSet allData = RoleSet::allData(geometry.dataCount());
    std::vector<std::pair<Range, RoleSet>> unreadable;
    unreadable.reserve(listed.size() + undecodable.size());
    for (const auto& [blocks, loss] : listed) {
        // A block is left unrebuilt only where it cannot be decoded, and then all of it fails to read.
        unreadable.emplace_back(blocks, loss.unrebuilt.empty() ? loss.data : allData);
    }
    for (const Range blocks : undecodable) {
        unreadable.emplace_back(blocks.within(geometry.blocksOf(geometry.allStripes())), allData);
    }
    for (const auto& [blocks, roles] : unreadable) {
        for (const Group& group : geometry.groups()) {
            const RoleSet ofGroup =
                RoleSet::allData(group.firstIndex + group.dataCount) - RoleSet::allData(group.firstIndex);
            const MemberSet indices = (ofGroup & roles).indices(geometry.dataCount());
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
