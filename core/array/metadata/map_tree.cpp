#include "core/array/metadata/map_tree.h"

namespace fivefold {
namespace {

constexpr std::size_t kCachedMapPages = 2048;

bool mayHoldStamp(const PageRef& ref, Stamp least) {
    return ref.slot != PageRef::kEmpty && ref.stamp >= least;
}

std::uint64_t writtenStripesIn(const MapPage& page) {
    std::uint64_t count = page.stamps.size() - std::ranges::count(page.stamps, kUnwritten);
    for (const PageRef& child : page.children) {
        count += child.writtenStripes;
    }
    return count;
}

} // namespace

void MapTree::readStamps(const MapNode& node, std::uint64_t firstStripe, std::span<Stamp> stamps) {
    if (node.ref.slot == PageRef::kEmpty) {
        return;
    }
    const Range under = layout_.stripesUnder(node.place);
    const Range wanted = under.within({firstStripe, firstStripe + stamps.size()});
    if (node.place.level == 0) {
        const PagePtr leaf = pageOf(node);
        std::ranges::copy(std::span(leaf->stamps).subspan(wanted.begin - under.begin, wanted.size()),
                          stamps.subspan(wanted.begin - firstStripe).begin());
        return;
    }
    for (const MapNode& child : childrenOf(node, wanted)) {
        readStamps(child, firstStripe, stamps);
    }
}

Range MapTree::firstRun(const MapNode& node, Range stripes, Stamp least) {
    const Range under = layout_.stripesUnder(node.place);
    stripes = stripes.within(under);
    if (stripes.empty() || !mayHoldStamp(node.ref, least)) {
        return {};
    }
    if (node.place.level == 0) {
        const PagePtr leaf = pageOf(node);
        const auto skipWhile = [&](std::uint64_t stripe, bool isWanted) {
            while (stripe < stripes.end && (leaf->stamps[stripe - under.begin] >= least) == isWanted) {
                ++stripe;
            }
            return stripe;
        };
        const std::uint64_t first = skipWhile(stripes.begin, false);
        return {first, skipWhile(first, true)};
    }
    for (const MapNode& child : childrenOf(node, stripes)) {
        if (const Range run = firstRun(child, stripes, least); !run.empty()) {
            return run;
        }
    }
    return {};
}

std::uint64_t MapTree::count(const MapNode& node, Range stripes, Stamp least) {
    const Range under = layout_.stripesUnder(node.place);
    stripes = stripes.within(under);
    if (stripes.empty() || !mayHoldStamp(node.ref, least)) {
        return 0;
    }
    if (stripes == under && least == kFirstStamp) {
        return node.ref.writtenStripes;
    }
    if (node.place.level == 0) {
        const PagePtr leaf = pageOf(node);
        return std::ranges::count_if(std::span(leaf->stamps).subspan(stripes.begin - under.begin, stripes.size()),
                                     [&](Stamp stamp) { return stamp >= least; });
    }
    std::uint64_t sum = 0;
    for (const MapNode& child : childrenOf(node, stripes)) {
        sum += count(child, stripes, least);
    }
    return sum;
}

Result<PageRef> MapTree::fold(const MapNode& node, const StripeChanges& changes, Stamp stamp, std::uint64_t sequence) {
    const Range under = layout_.stripesUnder(node.place);
    const auto first = changes.first(under);
    if (!first) {
        return node.ref;
    }
    if (*first == StripeChanges::Run{under, StripeChange::Trimmed}) {
        return node.ref.slot == PageRef::kEmpty ? node.ref : PageRef{.stamp = stamp};
    }

    const PagePtr old = pageOf(node);
    MapPage page = *old;
    if (node.place.level == 0) {
        for (const auto& [stripes, change] : changes.runs(under)) {
            std::ranges::fill(std::span(page.stamps).subspan(stripes.begin - under.begin, stripes.size()),
                              change == StripeChange::Written ? stamp : kUnwritten);
        }
    }
    for (std::size_t at = 0; at < page.children.size(); ++at) {
        const Result<PageRef> child = fold({childPlace(node.place, at), page.children[at]}, changes, stamp, sequence);
        FIVEFOLD_TRY(child);
        page.children[at] = *child;
    }
    if (page == *old) {
        return node.ref;
    }

    PageRef ref{.writtenStripes = writtenStripesIn(page), .stamp = stamp};
    if (ref.writtenStripes > 0) {
        const AlignedBuffer bytes = encodeMapPage(page, node.place, sequence);
        ref.checksum = checksumOf(bytes.bytes());
        ref.slot = node.ref.slot == 0 ? 1 : 0;
        FIVEFOLD_ASSERT(ref.slot != node.ref.slot);
        FIVEFOLD_TRY(store_.write(layout_.pageOffset(node.place, ref.slot), bytes.bytes()));
        remember(ref.checksum, std::make_shared<const MapPage>(std::move(page)));
    }
    return ref;
}

Result<PageRef> MapTree::raise(MapNode root, std::uint64_t sequence) {
    while (root.place.level < layout_.rootPlace().level && root.ref.slot != PageRef::kEmpty) {
        ++root.place.level;
        MapPage page = impliedMapPage({}, layout_, root.place);
        page.children.front() = root.ref;
        const AlignedBuffer bytes = encodeMapPage(page, root.place, sequence);
        root.ref.checksum = checksumOf(bytes.bytes());
        root.ref.slot = 0;
        FIVEFOLD_TRY(store_.write(layout_.pageOffset(root.place, root.ref.slot), bytes.bytes()));
    }
    return root.ref;
}

Result<std::size_t> MapTree::mend(const MapNode& node, Range stripes, Stamp least) {
    std::vector<MetadataPlace> places;
    listPages(node, stripes, least, places);
    return store_.mend(places);
}

void MapTree::listPages(const MapNode& node, Range stripes, Stamp least, std::vector<MetadataPlace>& places) {
    if (!node.ref.isStored() || node.ref.stamp < least) {
        return;
    }
    if (stripes.contains(layout_.stripesUnder(node.place).begin)) {
        places.push_back(placeOf(node));
    }
    for (const MapNode& child : childrenOf(node, stripes)) {
        listPages(child, stripes, least, places);
    }
}

MapTree::PagePtr MapTree::pageOf(const MapNode& node) {
    if (!node.ref.isStored()) {
        return std::make_shared<const MapPage>(impliedMapPage(node.ref, layout_, node.place));
    }
    {
        const std::scoped_lock held(cacheMutex_);
        if (const auto found = cache_.find(node.ref.checksum); found != cache_.end()) {
            return found->second;
        }
    }
    const std::optional<AlignedBuffer> bytes = store_.read(placeOf(node));
    std::optional<MapPage> page = bytes ? decodeMapPage(bytes->bytes(), layout_, node.place) : std::nullopt;
    if (!page) {
        // Not cached, since a copy may be readable the next time.
        reportLost(node);
        return std::make_shared<const MapPage>(impliedMapPage(node.ref, layout_, node.place));
    }
    auto shared = std::make_shared<const MapPage>(std::move(*page));
    remember(node.ref.checksum, shared);
    return shared;
}

void MapTree::reportLost(const MapNode& node) {
    const std::scoped_lock held(cacheMutex_);
    if (store_.hasEnoughMembers() && reportedLost_.insert(node.ref.checksum).second) {
        const Range stripes = layout_.stripesUnder(node.place);
        monitor_.notice(
            NoticeKind::MetadataLost, std::nullopt,
            Message::tr("No copy of the allocation map can be read for stripes {} to {}. They all count as "
                        "written, so no data is hidden; space that was unused may show old contents or errors.",
                        stripes.begin, stripes.end - 1));
    }
}

void MapTree::remember(std::uint64_t checksum, PagePtr page) {
    const std::scoped_lock held(cacheMutex_);
    // Starting afresh costs one more read of each page in use for every 2,048 that are read anyway.
    if (cache_.size() >= kCachedMapPages) {
        cache_.clear();
    }
    cache_[checksum] = std::move(page);
}

std::vector<MapNode> MapTree::childrenOf(const MapNode& node, Range stripes) {
    const Range under = layout_.stripesUnder(node.place);
    stripes = stripes.within(under);
    std::vector<MapNode> children;
    if (node.place.level == 0 || stripes.empty()) {
        return children;
    }
    const PagePtr page = pageOf(node);
    const std::uint64_t perChild = layout_.stripesUnder(childPlace(node.place, 0)).size();
    const std::uint64_t last = (stripes.end - 1 - under.begin) / perChild;
    for (std::uint64_t at = (stripes.begin - under.begin) / perChild; at <= last; ++at) {
        FIVEFOLD_ASSERT(at < page->children.size());
        children.push_back({childPlace(node.place, at), page->children[at]});
    }
    return children;
}

MetadataPlace MapTree::placeOf(const MapNode& node) const {
    return {layout_.pageOffset(node.place, node.ref.slot), kBlockSize, node.ref.checksum};
}

} // namespace fivefold
