#include "core/array/types/layout.h"

#include "core/array/types/rounding.h"

namespace fivefold {
namespace {

constexpr std::uint64_t kMebibyte = 1 << 20;

} // namespace

std::uint64_t labelOffset(std::uint64_t deviceBytes, End end, int slot) {
    FIVEFOLD_ASSERT(deviceBytes >= kSmallestLabelledDeviceBytes);
    FIVEFOLD_ASSERT(slot == 0 || slot == 1);
    const std::uint64_t first = end == End::Front ? 0 : deviceBytes / kBlockSize * kBlockSize - 2 * kLabelSlotBytes;
    return first + slot * kLabelSlotBytes;
}

std::uint64_t labelOffset(const Geometry& geometry, std::uint64_t deviceBytes, End end, int slot) {
    const bool followsTable = geometry.hasChecksums && end == End::Front && slot == 0;
    return labelOffset(deviceBytes, end, slot) + (followsTable ? kTableBytes : 0);
}

std::uint64_t TreeShape::itemsPerPage(int level) const {
    std::uint64_t items = perLeaf;
    for (int below = 0; below < level; ++below) {
        items *= perPage;
    }
    return items;
}

int TreeShape::rootLevel() const {
    int level = 0;
    for (std::uint64_t items = perLeaf; items < itemCount; items *= perPage) {
        ++level;
    }
    return level;
}

std::uint64_t TreeShape::pagesAt(int level) const {
    return level > rootLevel() ? 0 : divideRoundingUp(itemCount, itemsPerPage(level));
}

Range TreeShape::itemsUnder(PagePlace place) const {
    const std::uint64_t items = itemsPerPage(place.level);
    return Range{place.index * items, (place.index + 1) * items}.within({0, itemCount});
}

Layout::Layout(const Geometry& geometry) {
    for (const Range stripes : geometry.segments()) {
        const std::uint64_t blockCount = stripes.end * geometry.blocksPerChunk();
        const std::size_t at = segments_.size();
        Segment& segment = segments_.emplace_back(
            Segment{TreeShape{kStripesPerLeaf, kChildrenPerPage, stripes.end},
                    TreeShape{kChecksumsPerLeaf, kChecksumChildrenPerPage, geometry.hasChecksums ? blockCount : 0},
                    std::min(roundUp((blockCount + 1) * lostRunBytes(geometry), kBlockSize), kMebibyte)});
        const std::uint64_t mapPageCount = countPagesAdded(&Segment::map, at, segment.map.rootLevel() + 1);
        segment.metadataBytes = 2 * (segment.lostListBytes + mapPageCount * kBlockSize);
        segment.checksumPageCount = countPagesAdded(&Segment::checksums, at, segment.checksums.rootLevel() + 1);
        if (at == 0) {
            segment.frontOffset = 2 * kLabelSlotBytes;
            journalOffset_ = roundUp(segment.frontOffset + segment.metadataBytes, kEdgeBytes);
            segment.checksumOffset = journalOffset_ + std::uint64_t{geometry.journalBlocks} * kBlockSize;
            dataOffset_ = roundUp(segment.checksumOffset + 2 * segment.checksumPageCount * kBlockSize, kMebibyte);
        } else {
            segment.frontOffset = segments_[at - 1].backOffset + segments_[at - 1].metadataBytes;
            segment.checksumOffset = segment.frontOffset + segment.metadataBytes;
        }
        segment.backOffset = offsetOf(blockCount);
    }
}

std::uint64_t Layout::offsetOf(MetadataOffset offset, End end) const {
    const Segment& segment = segments_[offset.segment];
    FIVEFOLD_ASSERT(offset.bytes < segment.metadataBytes);
    return (end == End::Front ? segment.frontOffset : segment.backOffset) + offset.bytes;
}

std::uint64_t Layout::memberBytes() const {
    return dataEnd() + std::max(segments_.back().metadataBytes + 2 * kLabelSlotBytes, kEdgeBytes);
}

std::span<const End> Layout::endsOn(std::uint64_t deviceBytes) const {
    const bool hasBack = deviceBytes >= dataEnd() + segments_.back().metadataBytes + 2 * kLabelSlotBytes;
    return std::span(kBothEnds).first(hasBack ? 2 : 1);
}

std::uint64_t Layout::bytesBefore(std::size_t segment) const {
    FIVEFOLD_ASSERT(segment > 0);
    const Segment& later = segments_[segment];
    return later.checksumOffset + 2 * later.checksumPageCount * kBlockSize - segments_[segment - 1].backOffset;
}

MetadataOffset Layout::pageOffset(PagePlace place, int slot) const {
    const auto [segment, number] = numberOf(&Segment::map, place);
    return {segment, 2 * segments_[segment].lostListBytes + (2 * number + slot) * kBlockSize};
}

/// All first slots lie together, and then all second ones, so that neighbouring leaves move in one transfer.
std::uint64_t Layout::checksumPageOffset(PagePlace place, int slot) const {
    FIVEFOLD_ASSERT(slot == 0 || slot == 1);
    const auto [segment, number] = numberOf(&Segment::checksums, place);
    return segments_[segment].checksumOffset + (slot * segments_[segment].checksumPageCount + number) * kBlockSize;
}

Range Layout::pagesAdded(TreeShape Segment::* tree, std::size_t segment, int level) const {
    return {segment == 0 ? 0 : (segments_[segment - 1].*tree).pagesAt(level),
            (segments_[segment].*tree).pagesAt(level)};
}

std::uint64_t Layout::countPagesAdded(TreeShape Segment::* tree, std::size_t segment, int endLevel) const {
    std::uint64_t count = 0;
    for (int level = 0; level < endLevel; ++level) {
        count += pagesAdded(tree, segment, level).size();
    }
    return count;
}

Layout::PageNumber Layout::numberOf(TreeShape Segment::* tree, PagePlace place) const {
    for (std::size_t segment = 0;; ++segment) {
        FIVEFOLD_ASSERT(segment < segments_.size());
        if (const Range added = pagesAdded(tree, segment, place.level); added.contains(place.index)) {
            return {segment, countPagesAdded(tree, segment, place.level) + place.index - added.begin};
        }
    }
}

} // namespace fivefold
