#pragma once

#include "core/array/format/journal_header.h"
#include "core/array/metadata/metadata_store.h"

#include <set>
#include <unordered_map>

namespace fivefold {

/// A page together with what its parent knows of it.
struct MapNode {
    PagePlace place;
    PageRef ref;
};

/// The allocation map as the last checkpoint left it: a tree of pages, read on demand through a bounded cache.
/// A changed page goes to its other slot, so the old tree stays whole until the labels name the new root.
/// Thread-safe, but a root is good only until the second checkpoint after it.
class MapTree {
public:
    MapTree(const Layout& layout, MetadataStore& store, Monitor& monitor)
        : layout_(layout), store_(store), monitor_(monitor) {}

    /// Fills `stamps`, which must start as all kUnwritten, for the stripes from `firstStripe` on.
    void readStamps(const MapNode& node, std::uint64_t firstStripe, std::span<Stamp> stamps);
    /// The first run within one leaf whose stamps are `least` or more; empty if there is none.
    Range firstRun(const MapNode& node, Range stripes, Stamp least);
    std::uint64_t count(const MapNode& node, Range stripes, Stamp least);

    /// Writes the pages that the changes alter, and returns the new reference to the node.
    Result<PageRef> fold(const MapNode& node, const StripeChanges& changes, Stamp stamp, std::uint64_t sequence);
    /// For a tree that an expansion has made taller: writes the pages above the old root, and returns the new one.
    Result<PageRef> raise(MapNode root, std::uint64_t sequence);
    /// Mends the pages that start within `stripes` and changed at `least` or later. Says how many copies were bad.
    Result<std::size_t> mend(const MapNode& node, Range stripes, Stamp least);

private:
    void listPages(const MapNode& node, Range stripes, Stamp least, std::vector<MetadataPlace>& places);
    using PagePtr = std::shared_ptr<const MapPage>;

    PagePtr pageOf(const MapNode& node);
    void reportLost(const MapNode& node);
    void remember(std::uint64_t checksum, PagePtr page);
    /// The children of a page that meet the range.
    std::vector<MapNode> childrenOf(const MapNode& node, Range stripes);
    [[nodiscard]] MetadataPlace placeOf(const MapNode& node) const;

    const Layout& layout_;
    MetadataStore& store_;
    Monitor& monitor_;
    std::mutex cacheMutex_;
    std::unordered_map<std::uint64_t, PagePtr> cache_; ///< By checksum, which covers the page's place too.
    std::set<std::uint64_t> reportedLost_;
};

} // namespace fivefold
