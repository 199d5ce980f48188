#pragma once

#include "core/array/checksums/checksum_table.h"
#include "core/array/checksums/page_store.h"
#include "core/array/types/range_map.h"

namespace fivefold {

/// What a checkpoint has to put into the tree.
struct ChecksumChanges {
    const ChecksumTable& written;
    RangeMap<bool> trimmed; ///< Blocks. A trimmed stripe is not written again before a checkpoint, so these win.
    Stamp stamp = 0;
    std::optional<Stamp> orphansFrom; ///< Has the orphans recovered, under the parents that changed at this or later.
};

/// The checksums as the last checkpoint left them. Each data member's shares of the pages form a tree of its own, so a
/// read needs no other member. A changed page goes to its other slot, as a page of the map does.
/// Thread-safe, but a root is good only until the second checkpoint after it.
class ChecksumTree {
public:
    explicit ChecksumTree(const PageStore::Parts& parts)
        : layout_(parts.layout), dataCount_(parts.geometry.dataCount()), store_(parts) {}

    /// Fills these data members' places in `rows`, which has a row for each block.
    void read(const ChecksumRef& root, Range blocks, const MemberSet& members, std::span<Checksum> rows);
    /// Writes the pages that the changes alter, and returns the new root.
    Result<ChecksumRef> fold(const ChecksumRef& root, const ChecksumChanges& changes);
    /// For a tree that an expansion has made taller: writes the pages above a root at `level`, and returns the new one.
    Result<ChecksumRef> raise(ChecksumRef root, int level, Stamp stamp);

    /// As PageStore::allocate(), for every page above these blocks.
    Status allocate(Range blocks);

    struct Check {
        Range blocks; ///< The pages that start within these,
        Stamp least;  ///< and changed at this stamp or later.
        std::function<Status(PageStore&, std::span<const ChecksumNode>)> visit;
    };
    /// Stops after a few leaves. Returns the block to go on from.
    Result<std::uint64_t> check(const ChecksumRef& root, const Check& order);

private:
    using Nodes = std::vector<ChecksumNode>;

    bool readLeaf(const ChecksumRef& root, Range blocks, const MemberSet& members, bool isStream,
                  std::span<Checksum> rows);
    Status foldNodes(Nodes& nodes, const ChecksumChanges& changes);
    Status foldTogether(std::span<ChecksumNode* const> nodes, const ChecksumChanges& changes);
    void fillLeaf(const ChecksumNode& node, const ChecksumPage& old, const ChecksumChanges& changes,
                  const BlockBuffer& buffer, std::size_t slot) const;
    void fillParent(const Nodes& children, const BlockBuffer& buffer, std::size_t slot) const;
    [[nodiscard]] ChecksumRef refAfterChange(const ChecksumRef& old, Stamp stamp, const BlockBuffer& buffer,
                                             std::size_t slot) const;
    /// Unset where none of them had a leaf to check.
    Result<std::optional<std::uint64_t>> checkNodes(Nodes nodes, const Check& order);
    /// Those that meet the range.
    [[nodiscard]] Nodes childrenOf(const ChecksumNode& node, const ChecksumPage& page, Range blocks) const;
    [[nodiscard]] ChecksumRef noPage() const { return {.checksums = std::vector<Checksum>(dataCount_)}; }

    const Layout& layout_;
    int dataCount_;
    PageStore store_;
};

} // namespace fivefold
