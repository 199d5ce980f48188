#include "core/array/volume/volume_reader.h"

#include "core/array/types/rounding.h"

#include <cstring>

namespace fivefold {
namespace {

/// One read of the volume. It goes on past a bad block, and keeps the error of the first.
class VolumeReader {
public:
    VolumeReader(const VolumeSpan& span, std::span<const Bytes> into, RangeMap<bool>* unchecked)
        : span_(span), into_(into), unchecked_(unchecked) {
        FIVEFOLD_ASSERT(into.size() * into.front().size() == span.bytes().size());
    }

    Status run(BlockChecker& checker) {
        const auto wanted = [this](std::uint64_t block) {
            RoleSet roles;
            span_.forEachShare(block, [&](int index, auto...) { roles.add(Role::data(index + 1)); });
            return roles;
        };
        FIVEFOLD_TRY(checker.readSlices(span_.blocks(), wanted, [&](Slice& slice) {
            copyOut(slice);
            return Status();
        }));
        return status_;
    }

private:
    [[nodiscard]] std::uint8_t* targetOf(std::uint64_t offset, std::size_t length) const {
        const std::uint64_t inSpan = offset - span_.bytes().begin;
        const std::size_t size = into_.front().size();
        FIVEFOLD_ASSERT(inSpan / size < into_.size() && inSpan % size + length <= size);
        return into_[inSpan / size].data() + inSpan % size;
    }

    void copyOut(const Slice& slice) {
        // So few members may all have left together, with a map that knows nothing of later writes.
        const bool isMapDoubtful = !slice.active->survives && slice.active->members.size() <= kCorrectionBudget;
        const BlockState doubtful{.lost = slice.active->lost, .result = {.verdict = BlockVerdict::Uncorrectable}};
        for (std::uint64_t block = slice.blocks.begin; block < slice.blocks.end; ++block) {
            const bool isUnwritten = slice.state(block).source == BlockSource::Unwritten;
            const BlockState& state = isUnwritten && isMapDoubtful ? doubtful : slice.state(block);
            span_.forEachShare(block, [&](int index, std::uint64_t offset, std::size_t inBlock, std::size_t length) {
                std::uint8_t* target = targetOf(offset, length);
                const Role role = Role::data(index + 1);
                const bool isHeld = state.holdsDataOf(role) || salvages(state, role, {offset, offset + length});
                if (isHeld && !isUnwritten) {
                    std::memcpy(target, slice.share(index, block).data() + inBlock, length);
                } else {
                    std::memset(target, 0, length);
                }
                if (!isHeld) {
                    noteBadBlock(state, role, offset);
                }
            });
        }
    }

    bool salvages(const BlockState& state, Role role, Range bytes) {
        if (unchecked_ == nullptr || !state.holdsUncheckedDataOf(role)) {
            return false;
        }
        const std::scoped_lock held(statusMutex_);
        unchecked_->assign(bytes, true);
        return true;
    }

    void noteBadBlock(const BlockState& state, Role role, std::uint64_t offset) {
        const std::scoped_lock held(statusMutex_);
        if (status_ || offset < status_.error().offset) {
            status_ = std::unexpected(uncorrectableError(state, role, offset));
        }
    }

    const VolumeSpan& span_;
    std::span<const Bytes> into_;
    RangeMap<bool>* unchecked_; ///< Null unless this salvages.
    std::mutex statusMutex_;
    Status status_;
};

} // namespace

Status readVolume(BlockChecker& checker, const VolumeSpan& span, std::span<const Bytes> into) {
    return VolumeReader(span, into, nullptr).run(checker);
}

Status salvageVolume(BlockChecker& checker, const VolumeSpan& span, Bytes into, std::vector<Range>& unchecked) {
    RangeMap<bool> found;
    Status status = VolumeReader(span, {&into, 1}, &found).run(checker);
    for (const auto& run : found.runs()) {
        if (!unchecked.empty() && unchecked.back().end == run.range.begin) {
            unchecked.back().end = run.range.end;
        } else {
            unchecked.push_back(run.range);
        }
    }
    return status;
}

std::vector<Range> unreadableVolumeRanges(const Geometry& geometry, const std::vector<LostList::Run>& listed,
                                          const std::vector<UndecodableBlocks>& undecodable, std::size_t limit) {
    RangeMap<bool> lost;
    const RoleSet allData = RoleSet::allData(geometry.dataCount());
    std::vector<std::pair<Range, RoleSet>> unreadable;
    unreadable.reserve(listed.size() + undecodable.size());
    for (const auto& [blocks, loss] : listed) {
        // A block is left unrebuilt only where it cannot be decoded. Without checksums, all of it then fails to read.
        const bool isAllLost = !loss.unrebuilt.empty() && !geometry.hasChecksums;
        unreadable.emplace_back(blocks, isAllLost ? allData : loss.data | loss.unrebuilt);
    }
    for (const auto& [blocks, verified] : undecodable) {
        unreadable.emplace_back(blocks, allData - RoleSet(verified));
    }
    const std::vector<Group> groups = geometry.groups();
    for (const auto& [anywhere, roles] : unreadable) {
        for (const Group& group : groups) {
            const Range blocks = anywhere.within(geometry.blocksOf(group.stripes));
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
