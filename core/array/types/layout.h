#pragma once

#include "core/array/types/geometry.h"

#include <array>
#include <span>

namespace fivefold {

inline constexpr std::uint64_t kLabelSlotBytes = 128 << 10;
inline constexpr std::uint64_t kStripesPerLeaf = 1016;
inline constexpr std::uint64_t kChildrenPerPage = 192;
inline constexpr std::uint64_t kChecksumsPerLeaf = 512;
inline constexpr std::uint64_t kChecksumChildrenPerPage = 256;
inline constexpr std::uint32_t kMinJournalBlocks = 16;
inline constexpr std::uint32_t kMaxJournalBlocks = 16384;

/// Labels and metadata are kept twice on a member. At each end they have two slots, which take turns, so that a torn
/// write never costs the version before it.
enum class End { Front, Back };
inline constexpr std::array kBothEnds{End::Front, End::Back};

/// Depends on the device alone, so that labels can be found before anything else is known.
std::uint64_t labelOffset(std::uint64_t deviceBytes, End end, int slot);
/// With checksums, a member begins and ends with a partition table of this size, so its first label lies further in.
inline constexpr std::uint64_t kTableBytes = 32 << 10;
std::uint64_t labelOffset(const Geometry& geometry, std::uint64_t deviceBytes, End end, int slot);
inline constexpr std::uint64_t kSmallestLabelledDeviceBytes = 4 * kLabelSlotBytes;

/// Partitioning tools overwrite this much at each end of a drive, so only what is kept twice goes there.
inline constexpr std::uint64_t kEdgeBytes = 1 << 20;

/// The end of the second label slot, which the longest label does not reach. It holds the reserve of space, or else the
/// heartbeats.
inline constexpr std::uint64_t kReserveBytes = 32 << 10;
inline constexpr std::uint64_t kReserveOffset = 2 * kLabelSlotBytes - kReserveBytes;

/// The number that stands for a role on the members.
inline int storedSlotOf(Role role, const Geometry& geometry) {
    return role.index(geometry.mostDataCount());
}
inline Role roleInStoredSlot(int slot, const Geometry& geometry) {
    return Role::at(slot, geometry.mostDataCount());
}

/// A run in the list of lost blocks has two blocks' numbers, and two masks with a bit for each of those numbers.
inline std::uint64_t roleMaskBytes(const Geometry& geometry) {
    return (geometry.mostDataCount() + kParityCount + 7) / 8;
}
inline std::uint64_t lostRunBytes(const Geometry& geometry) {
    return 2 * (sizeof(std::uint64_t) + roleMaskBytes(geometry));
}

/// Level 0 holds the leaves.
struct PagePlace {
    int level = 0;
    std::uint64_t index = 0;
};

/// Where something lies in either of a segment's two metadata areas.
struct MetadataOffset {
    std::size_t segment = 0;
    std::uint64_t bytes = 0;
};

/// How many pages each level of a tree needs for so many stripes or blocks.
struct TreeShape {
    std::uint64_t perLeaf = 0;
    std::uint64_t perPage = 0;
    std::uint64_t itemCount = 0;

    [[nodiscard]] std::uint64_t itemsPerPage(int level) const;
    [[nodiscard]] int rootLevel() const;
    /// Zero above the root.
    [[nodiscard]] std::uint64_t pagesAt(int level) const;
    [[nodiscard]] Range itemsUnder(PagePlace place) const;
};

/// Where everything but the labels lies on a member. A page of either tree stays in the segment that first needed it.
class Layout {
public:
    explicit Layout(const Geometry& geometry);

    [[nodiscard]] std::uint64_t offsetOf(MetadataOffset offset, End end) const;
    [[nodiscard]] bool holds(MetadataOffset offset, std::uint64_t length) const {
        return offset.bytes + length <= segments_[offset.segment].metadataBytes;
    }
    [[nodiscard]] std::uint64_t journalOffset() const { return journalOffset_; }
    [[nodiscard]] std::uint64_t dataOffset() const { return dataOffset_; }
    [[nodiscard]] std::uint64_t offsetOf(std::uint64_t block) const { return dataOffset_ + block * kBlockSize; }
    [[nodiscard]] std::uint64_t blockAt(std::uint64_t offset) const { return (offset - dataOffset_) / kBlockSize; }
    [[nodiscard]] std::uint64_t dataEnd() const { return segments_.back().backOffset; }
    [[nodiscard]] std::uint64_t memberBytes() const;
    /// The ends at which a device of this size keeps its labels and metadata. A copy that was cut short after its
    /// data may have no room for those at the back.
    [[nodiscard]] std::span<const End> endsOn(std::uint64_t deviceBytes) const;
    [[nodiscard]] bool isExpanded() const { return segments_.size() > 1; }
    /// What the gap before a later segment has to hold.
    [[nodiscard]] std::uint64_t bytesBefore(std::size_t segment) const;
    /// Everything that the parity covers: the checksums and the data.
    [[nodiscard]] Range codedBytes() const {
        return {segments_.front().checksumPageCount > 0 ? segments_.front().checksumOffset : dataOffset_, dataEnd()};
    }

    [[nodiscard]] std::uint64_t lostListBytes() const { return segments_.back().lostListBytes; }
    [[nodiscard]] MetadataOffset lostListOffset(int slot) const {
        return {segments_.size() - 1, slot * lostListBytes()};
    }

    [[nodiscard]] PagePlace rootPlace() const { return {segments_.back().map.rootLevel(), 0}; }
    [[nodiscard]] MetadataOffset pageOffset(PagePlace place, int slot) const;
    [[nodiscard]] Range stripesUnder(PagePlace place) const { return segments_.back().map.itemsUnder(place); }

    [[nodiscard]] PagePlace checksumRootPlace() const { return {segments_.back().checksums.rootLevel(), 0}; }
    [[nodiscard]] std::uint64_t checksumPageOffset(PagePlace place, int slot) const;
    [[nodiscard]] Range blocksUnder(PagePlace place) const { return segments_.back().checksums.itemsUnder(place); }

private:
    struct Segment {
        TreeShape map;       ///< Of the array up to this segment's end.
        TreeShape checksums; ///< The same; with no blocks where the array has no checksums.
        std::uint64_t lostListBytes = 0;
        std::uint64_t metadataBytes = 0; ///< Of each of its two areas.
        std::uint64_t checksumPageCount = 0;
        std::uint64_t frontOffset = 0;
        std::uint64_t checksumOffset = 0;
        std::uint64_t backOffset = 0;
    };
    struct PageNumber {
        std::size_t segment = 0;
        std::uint64_t number = 0;
    };

    /// The pages of a level that a segment adds to those of the segments before it.
    [[nodiscard]] Range pagesAdded(TreeShape Segment::* tree, std::size_t segment, int level) const;
    [[nodiscard]] std::uint64_t countPagesAdded(TreeShape Segment::* tree, std::size_t segment, int endLevel) const;
    [[nodiscard]] PageNumber numberOf(TreeShape Segment::* tree, PagePlace place) const;

    std::vector<Segment> segments_;
    std::uint64_t journalOffset_ = 0;
    std::uint64_t dataOffset_ = 0;
};

} // namespace fivefold
