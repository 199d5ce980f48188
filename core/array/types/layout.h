#pragma once

#include "core/array/types/geometry.h"

#include <array>
#include <span>

namespace fivefold {

inline constexpr std::uint64_t kLabelSlotBytes = 128 << 10;
inline constexpr std::uint64_t kStripesPerLeaf = 1016;
inline constexpr std::uint64_t kChildrenPerPage = 192;
inline constexpr std::uint64_t kLostRunBytes = 82;
inline constexpr std::uint32_t kMinJournalBlocks = 16;
inline constexpr std::uint32_t kMaxJournalBlocks = 16384;

/// Labels and metadata are kept twice on a member. At each end they have two slots, which take turns, so that a torn
/// write never costs the version before it.
enum class End { Front, Back };
inline constexpr std::array kBothEnds{End::Front, End::Back};

/// Depends on the device alone, so that labels can be found before anything else is known.
std::uint64_t labelOffset(std::uint64_t deviceBytes, End end, int slot);
inline constexpr std::uint64_t kSmallestLabelledDeviceBytes = 4 * kLabelSlotBytes;

/// Partitioning tools overwrite this much at each end of a drive, so only what is kept twice goes there.
inline constexpr std::uint64_t kEdgeBytes = 1 << 20;

/// Level 0 holds the leaves.
struct PagePlace {
    int level = 0;
    std::uint64_t index = 0;
};

/// Where everything but the labels lies on a member. Offsets of metadata are from the start of either end's area.
class Layout {
public:
    explicit Layout(const Geometry& geometry);

    [[nodiscard]] std::uint64_t metadataOffset(End end) const;
    [[nodiscard]] std::uint64_t journalOffset() const { return journalOffset_; }
    [[nodiscard]] std::uint64_t dataOffset() const { return dataOffset_; }
    [[nodiscard]] std::uint64_t offsetOf(std::uint64_t block) const { return dataOffset_ + block * kBlockSize; }
    [[nodiscard]] std::uint64_t blockAt(std::uint64_t offset) const { return (offset - dataOffset_) / kBlockSize; }
    [[nodiscard]] std::uint64_t dataEnd() const { return dataOffset_ + dataLength_; }
    [[nodiscard]] std::uint64_t memberBytes() const;
    /// The ends at which a device of this size keeps its labels and metadata. A copy that was cut short after its
    /// data may have no room for those at the back.
    [[nodiscard]] std::span<const End> endsOn(std::uint64_t deviceBytes) const;

    [[nodiscard]] std::uint64_t lostListBytes() const { return lostListBytes_; }
    [[nodiscard]] std::uint64_t lostListOffset(int slot) const { return slot * lostListBytes_; }

    [[nodiscard]] PagePlace rootPlace() const { return {rootLevel_, 0}; }
    [[nodiscard]] std::uint64_t pageOffset(PagePlace place, int slot) const;
    [[nodiscard]] Range stripesUnder(PagePlace place) const;

private:
    [[nodiscard]] std::uint64_t pagesBelow(int level) const;

    std::uint64_t stripeCount_;
    std::uint64_t dataLength_;
    std::uint64_t lostListBytes_;
    int rootLevel_ = 0;
    std::uint64_t metadataBytes_ = 0;
    std::uint64_t journalOffset_ = 0;
    std::uint64_t dataOffset_ = 0;
};

} // namespace fivefold
