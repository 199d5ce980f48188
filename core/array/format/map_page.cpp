#include "core/array/format/map_page.h"

namespace fivefold {
namespace {

constexpr std::string_view kMapPageMagic = "5FMP";

template <typename Archive, typename Page, typename Place, typename Sequence>
void describeMapPage(Archive& archive, Page& page, Place& place, Sequence& sequence) {
    archive.magic(kMapPageMagic);
    archive.field(place.level);
    archive.field(place.index);
    archive.field(sequence);
    archive.list(page.stamps, kStripesPerLeaf, [&](auto& stamp) { archive.field(stamp); });
    archive.list(page.children, kChildrenPerPage, [&](auto& child) { describePageRef(archive, child); });
}

} // namespace

AlignedBuffer encodeMapPage(const MapPage& page, PagePlace place, std::uint64_t sequence) {
    FIVEFOLD_ASSERT(place.level == 0 ? page.children.empty() : page.stamps.empty());
    ByteWriter writer;
    describeMapPage(writer, page, place, sequence);
    FIVEFOLD_ASSERT(writer.bytes().size() <= kBlockSize);
    return AlignedBuffer::padded(writer.bytes());
}

std::optional<MapPage> decodeMapPage(ConstBytes bytes, const Layout& layout, PagePlace place) {
    ByteReader reader(bytes);
    MapPage page;
    PagePlace claimed;
    std::uint64_t sequence = 0;
    describeMapPage(reader, page, claimed, sequence);

    const MapPage shape = impliedMapPage({}, layout, place);
    // A page from before an expansion ends where the array then did.
    if (layout.isExpanded()) {
        page.stamps.resize(std::max(page.stamps.size(), shape.stamps.size()), kUnwritten);
        page.children.resize(std::max(page.children.size(), shape.children.size()));
    }
    const bool isSound =
        reader.isGood() && claimed.level == place.level && claimed.index == place.index &&
        page.stamps.size() == shape.stamps.size() && page.children.size() == shape.children.size() &&
        std::ranges::all_of(page.stamps, [](Stamp stamp) { return stamp < kRecentStamp; }) &&
        std::ranges::all_of(page.children, [](const PageRef& child) { return child.slot <= PageRef::kUnknown; });
    return isSound ? std::optional(std::move(page)) : std::nullopt;
}

MapPage impliedMapPage(const PageRef& ref, const Layout& layout, PagePlace place) {
    const bool isEmpty = ref.slot == PageRef::kEmpty;
    const Stamp stamp = std::max(ref.stamp, kFirstStamp);
    MapPage page;
    if (place.level == 0) {
        page.stamps.assign(layout.stripesUnder(place).size(), isEmpty ? kUnwritten : stamp);
        return page;
    }
    for (std::size_t child = 0; child < kChildrenPerPage; ++child) {
        const Range stripes = layout.stripesUnder(childPlace(place, child));
        if (stripes.empty()) {
            break;
        }
        page.children.push_back(
            isEmpty ? PageRef{} : PageRef{.writtenStripes = stripes.size(), .stamp = stamp, .slot = PageRef::kUnknown});
    }
    return page;
}

} // namespace fivefold
