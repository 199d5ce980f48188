#pragma once

#include "core/array/format/frame.h"
#include "core/array/types/layout.h"

namespace fivefold {

/// Counts the times that members have left the array. A stripe carries the stamp of its last write, and a member that
/// left at stamp T missed exactly the stripes with a stamp of T or more.
using Stamp = std::uint32_t;
inline constexpr Stamp kUnwritten = 0;
inline constexpr Stamp kFirstStamp = 1;
/// In memory only, for a change since the last checkpoint: whoever has left may have missed it.
inline constexpr Stamp kRecentStamp = UINT32_MAX - 1;
inline constexpr Stamp kMissedNothing = UINT32_MAX;

/// What a page's parent, or the label, knows of it. Only a copy with this checksum counts, so an old one never does.
struct PageRef {
    static constexpr std::uint8_t kEmpty = 2;   ///< No stripe below is written, and there is no page.
    static constexpr std::uint8_t kUnknown = 3; ///< The page was lost, so every stripe below counts as written.

    std::uint64_t checksum = 0;
    std::uint64_t writtenStripes = 0;
    Stamp stamp = 0;            ///< Of the last change below.
    std::uint8_t slot = kEmpty; ///< 0, 1, or one of the above.

    [[nodiscard]] bool isStored() const { return slot < kEmpty; }
    bool operator==(const PageRef&) const = default;
};

template <typename Archive, typename Ref>
void describePageRef(Archive& archive, Ref& ref) {
    archive.field(ref.checksum);
    archive.field(ref.writtenStripes);
    archive.field(ref.stamp);
    archive.field(ref.slot);
}

/// A page of the allocation map: a leaf has stamps, and any other has children.
struct MapPage {
    std::vector<Stamp> stamps;
    std::vector<PageRef> children;

    bool operator==(const MapPage&) const = default;
};

AlignedBuffer encodeMapPage(const MapPage& page, PagePlace place, std::uint64_t sequence);
/// Unset unless the bytes are a sound page for this place.
std::optional<MapPage> decodeMapPage(ConstBytes bytes, const Layout& layout, PagePlace place);

/// The page that an empty or unknown reference stands for.
MapPage impliedMapPage(const PageRef& ref, const Layout& layout, PagePlace place);

constexpr PagePlace childPlace(PagePlace parent, std::size_t child) {
    return {parent.level - 1, parent.index * kChildrenPerPage + child};
}

} // namespace fivefold
