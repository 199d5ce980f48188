#pragma once

#include "core/array/types/geometry.h"

namespace fivefold {

/// A range of the volume that lies within one group, seen as stripes and blocks of the members.
class VolumeSpan {
public:
    /// One span for each group that the range meets.
    static std::vector<VolumeSpan> split(const Geometry& geometry, Range bytes);

    [[nodiscard]] const Group& group() const { return group_; }
    [[nodiscard]] Range bytes() const { return bytes_; }
    [[nodiscard]] std::uint64_t stripeBytes() const { return chunkBytes_ * group_.dataCount; }
    [[nodiscard]] Range stripes() const;
    /// Those whose every chunk in this group lies within the span.
    [[nodiscard]] Range wholeStripes() const;
    [[nodiscard]] VolumeSpan within(Range stripes) const;
    /// The volume's bytes in these stripes of the group, whether or not the span has them.
    [[nodiscard]] Range bytesOf(Range stripes) const;
    /// Other bytes of the same group.
    [[nodiscard]] VolumeSpan movedTo(Range bytes) const { return {group_, chunkBytes_, bytes.within(group_.volume)}; }

    /// The runs of blocks that the span touches on any member, in order.
    [[nodiscard]] std::vector<Range> blocks() const;

    /// Calls visit(index, volumeOffset, offsetInBlock, length) for each data member's share of the block in the span.
    template <typename Visit>
    void forEachShare(std::uint64_t block, Visit visit) const {
        const std::uint64_t blocksPerChunk = chunkBytes_ / kBlockSize;
        std::uint64_t offset = offsetOf(block / blocksPerChunk) + block % blocksPerChunk * kBlockSize;
        for (int member = 0; member < group_.dataCount && offset < bytes_.end; ++member, offset += chunkBytes_) {
            if (const Range part = Range{offset, offset + kBlockSize}.within(bytes_); !part.empty()) {
                visit(group_.firstIndex + member, part.begin, part.begin - offset, part.size());
            }
        }
    }

private:
    VolumeSpan(const Group& group, std::uint64_t chunkBytes, Range bytes)
        : group_(group), chunkBytes_(chunkBytes), bytes_(bytes) {}

    [[nodiscard]] std::uint64_t offsetOf(std::uint64_t stripe) const {
        return group_.volume.begin + (std::max(stripe, group_.stripes.begin) - group_.stripes.begin) * stripeBytes();
    }

    Group group_;
    std::uint64_t chunkBytes_;
    Range bytes_;
};

} // namespace fivefold
