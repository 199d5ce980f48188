#include "core/array/types/layout.h"

#include "core/array/types/rounding.h"

namespace fivefold {
namespace {

constexpr std::uint64_t kMebibyte = 1 << 20;

std::uint64_t stripesPerPage(int level) {
    std::uint64_t stripes = kStripesPerLeaf;
    for (int below = 0; below < level; ++below) {
        stripes *= kChildrenPerPage;
    }
    return stripes;
}

} // namespace

std::uint64_t labelOffset(std::uint64_t deviceBytes, End end, int slot) {
    FIVEFOLD_ASSERT(deviceBytes >= kSmallestLabelledDeviceBytes);
    FIVEFOLD_ASSERT(slot == 0 || slot == 1);
    const std::uint64_t first = end == End::Front ? 0 : deviceBytes / kBlockSize * kBlockSize - 2 * kLabelSlotBytes;
    return first + slot * kLabelSlotBytes;
}

Layout::Layout(const Geometry& geometry)
    : stripeCount_(geometry.stripeCount), dataLength_(geometry.dataLength()),
      lostListBytes_(std::min(roundUp((dataLength_ / kBlockSize + 1) * kLostRunBytes, kBlockSize), kMebibyte)) {
    while (stripesPerPage(rootLevel_) < stripeCount_) {
        ++rootLevel_;
    }
    metadataBytes_ = 2 * (lostListBytes_ + pagesBelow(rootLevel_ + 1) * kBlockSize);
    journalOffset_ = roundUp(metadataOffset(End::Front) + metadataBytes_, kEdgeBytes);
    dataOffset_ = roundUp(journalOffset_ + std::uint64_t{geometry.journalBlocks} * kBlockSize, kMebibyte);
}

std::uint64_t Layout::metadataOffset(End end) const {
    return end == End::Front ? 2 * kLabelSlotBytes : dataOffset_ + dataLength_;
}

std::uint64_t Layout::memberBytes() const {
    return metadataOffset(End::Back) + std::max(metadataBytes_ + 2 * kLabelSlotBytes, kEdgeBytes);
}

std::span<const End> Layout::endsOn(std::uint64_t deviceBytes) const {
    const bool hasBack = deviceBytes >= dataEnd() + metadataBytes_ + 2 * kLabelSlotBytes;
    return std::span(kBothEnds).first(hasBack ? 2 : 1);
}

std::uint64_t Layout::pageOffset(PagePlace place, int slot) const {
    FIVEFOLD_ASSERT(place.level <= rootLevel_);
    return 2 * lostListBytes_ + (2 * (pagesBelow(place.level) + place.index) + slot) * kBlockSize;
}

Range Layout::stripesUnder(PagePlace place) const {
    const std::uint64_t stripes = stripesPerPage(place.level);
    return Range{place.index * stripes, (place.index + 1) * stripes}.within({0, stripeCount_});
}

std::uint64_t Layout::pagesBelow(int level) const {
    std::uint64_t pages = 0;
    for (int below = 0; below < level; ++below) {
        pages += divideRoundingUp(stripeCount_, stripesPerPage(below));
    }
    return pages;
}

} // namespace fivefold
