#include "core/array/checksums/checksum_tree.h"

#include "core/array/checksums/orphans.h"

#include <algorithm>

namespace fivefold {
namespace {

/// A read of so many blocks is taken for part of a stream, which will want the next leaves too.
constexpr std::uint64_t kLeastStreamBlocks = 32;

bool mayHaveOrphans(const ChecksumNode& node, const ChecksumChanges& changes) {
    return changes.orphansFrom && node.place.level > 0 && node.ref.isStored() && node.ref.stamp >= *changes.orphansFrom;
}

} // namespace

ChecksumTree::Nodes ChecksumTree::childrenOf(const ChecksumNode& node, const ChecksumPage& page, Range blocks) const {
    FIVEFOLD_ASSERT(node.place.level > 0);
    blocks = blocks.within(layout_.blocksUnder(node.place));
    Nodes children;
    const std::uint64_t perChild = layout_.blocksUnder({node.place.level - 1, 0}).size();
    for (std::uint64_t index = blocks.begin / perChild; !blocks.empty() && index * perChild < blocks.end; ++index) {
        ChecksumNode& child = children.emplace_back(ChecksumNode{{node.place.level - 1, index}, noPage()});
        for (int member = 0; member < dataCount_; ++member) {
            if (const PageShare& share = page[member]; share.bytes) {
                readChildRef(*share.bytes, index % kChecksumChildrenPerPage, member, child.ref);
            } else {
                child.ref.checksums[member] = share.everyEntry;
            }
        }
    }
    return children;
}

void ChecksumTree::read(const ChecksumRef& root, Range blocks, const MemberSet& members, std::span<Checksum> rows) {
    FIVEFOLD_ASSERT(rows.size() == blocks.size() * dataCount_);
    for (Range part{blocks.begin, blocks.begin}; part.end < blocks.end; part.begin = part.end) {
        part.end = std::min(blocks.end, roundUp(part.begin + 1, kChecksumsPerLeaf));
        const std::span partRows = rows.subspan((part.begin - blocks.begin) * dataCount_);
        const bool isStream = blocks.size() >= kLeastStreamBlocks;
        if (!readLeaf(root, part, members, isStream, partRows)) {
            readLeaf(root, part, RoleSet::allData(dataCount_).indices(dataCount_), isStream, partRows);
        }
    }
}

/// For blocks under one leaf. False where a page has to be decoded, which takes all the data members' checksums.
bool ChecksumTree::readLeaf(const ChecksumRef& root, Range blocks, const MemberSet& members, bool isStream,
                            std::span<Checksum> rows) {
    ChecksumNode node{layout_.checksumRootPlace(), root};
    ChecksumNode parent;
    ChecksumPage page;
    const auto nearby = [&] {
        const std::uint64_t length = store_.mostAtOnce() * kChecksumsPerLeaf;
        const std::uint64_t first = blocks.begin - blocks.begin % length;
        return childrenOf(parent, page, {first, first + length});
    };
    for (bool hasParent = false;; hasParent = true) {
        const auto others = isStream && hasParent && node.place.level == 0 ? PageStore::Nearby(nearby) : nullptr;
        auto pages = std::ssize(members) == dataCount_ ? store_.read({&node, 1}, others)
                                                       : store_.readOwn({&node, 1}, members, others);
        if (!pages) {
            return false;
        }
        page = std::move(pages->front());
        if (node.place.level == 0) {
            break;
        }
        parent = std::move(node);
        node = std::move(childrenOf(parent, page, blocks).front());
    }
    for (const int index : members) {
        const PageShare& share = page[index];
        for (std::uint64_t block = blocks.begin; block < blocks.end; ++block) {
            rows[(block - blocks.begin) * dataCount_ + index] =
                share.bytes ? checksumIn(*share.bytes, block % kChecksumsPerLeaf) : share.everyEntry;
        }
    }
    return true;
}

Result<ChecksumRef> ChecksumTree::fold(const ChecksumRef& root, const ChecksumChanges& changes) {
    Nodes nodes{{layout_.checksumRootPlace(), root}};
    FIVEFOLD_TRY(foldNodes(nodes, changes));
    return std::move(nodes.front().ref);
}

/// Gives each node its new reference.
Status ChecksumTree::foldNodes(Nodes& nodes, const ChecksumChanges& changes) {
    std::vector<ChecksumNode*> changed;
    for (ChecksumNode& node : nodes) {
        const Range blocks = layout_.blocksUnder(node.place);
        const auto trim = changes.trimmed.first(blocks);
        if (trim && trim->range == blocks) {
            node.ref = noPage();
        } else if (changes.written.holdsAnyOf(blocks) || (trim && node.ref != noPage()) ||
                   mayHaveOrphans(node, changes)) {
            changed.push_back(&node);
        }
    }
    for (std::span rest(changed); !rest.empty();) {
        const std::span part = rest.first(std::min(rest.size(), store_.mostAtOnce()));
        FIVEFOLD_TRY(foldTogether(part, changes));
        rest = rest.subspan(part.size());
    }
    return {};
}

Status ChecksumTree::foldTogether(std::span<ChecksumNode* const> nodes, const ChecksumChanges& changes) {
    Nodes toRead;
    for (const ChecksumNode* node : nodes) {
        toRead.push_back(*node);
        // Nothing is kept of a leaf that was written from end to end.
        if (node->place.level == 0 && changes.written.holdsAllOf(layout_.blocksUnder(node->place))) {
            toRead.back().ref = noPage();
        }
    }
    const std::vector<ChecksumPage> old = store_.read(toRead);
    BlockBuffer buffer(dataCount_ + kParityCount, nodes.size());
    Nodes toWrite;
    for (std::size_t at = 0; at < nodes.size(); ++at) {
        ChecksumNode& node = *nodes[at];
        const std::size_t slot = toWrite.size();
        if (node.place.level == 0) {
            fillLeaf(node, old[at], changes, buffer, slot);
        } else {
            Nodes children = childrenOf(node, old[at], layout_.blocksUnder(node.place));
            if (mayHaveOrphans(node, changes)) {
                recoverOrphans(store_.copyParts(), node.place, children);
            }
            FIVEFOLD_TRY(foldNodes(children, changes));
            fillParent(children, buffer, slot);
        }
        const ChecksumRef ref = refAfterChange(node.ref, changes.stamp, buffer, slot);
        // A page that is as it was stays where it is, unless it had to be worked out without its own bytes.
        if (ref.checksums != node.ref.checksums || !ref.isStored() || toRead[at].ref != node.ref ||
            mayHaveOrphans(node, changes)) {
            node.ref = ref;
            toWrite.push_back(node);
        }
    }
    return store_.write(toWrite, buffer);
}

void ChecksumTree::fillLeaf(const ChecksumNode& node, const ChecksumPage& old, const ChecksumChanges& changes,
                            const BlockBuffer& buffer, std::size_t slot) const {
    const Range blocks = layout_.blocksUnder(node.place);
    for (int index = 0; index < dataCount_; ++index) {
        const Bytes share = buffer.share(index, slot);
        if (old[index].bytes) {
            std::ranges::copy(*old[index].bytes, share.begin());
            continue;
        }
        for (std::size_t at = 0; at < kChecksumsPerLeaf; ++at) {
            putChecksum(share, at, at < blocks.size() ? old[index].everyEntry : kChecksumOfZeros);
        }
    }
    changes.written.forEach(blocks, [&](std::uint64_t block, std::span<const Checksum> row) {
        for (int index = 0; index < dataCount_; ++index) {
            putChecksum(buffer.share(index, slot), block - blocks.begin, row[index]);
        }
    });
    for (const auto& trim : changes.trimmed.runs(blocks)) {
        for (int index = 0; index < dataCount_; ++index) {
            std::ranges::fill(buffer.share(index, slot)
                                  .subspan((trim.range.begin - blocks.begin) * sizeof(Checksum),
                                           trim.range.size() * sizeof(Checksum)),
                              0);
        }
    }
}

void ChecksumTree::fillParent(const Nodes& children, const BlockBuffer& buffer, std::size_t slot) const {
    buffer.zeroBlocks(slot, 1);
    for (int index = 0; index < dataCount_; ++index) {
        for (std::size_t child = 0; child < children.size(); ++child) {
            putChildRef(buffer.share(index, slot), child, index, children[child].ref);
        }
    }
}

ChecksumRef ChecksumTree::refAfterChange(const ChecksumRef& old, Stamp stamp, const BlockBuffer& buffer,
                                         std::size_t slot) const {
    ChecksumRef ref = noPage();
    for (int index = 0; index < dataCount_; ++index) {
        ref.checksums[index] = treeChecksumOf(buffer.share(index, slot));
    }
    if (ref != noPage()) {
        ref.stamp = stamp;
        ref.place = old.place == 1 ? 2 : 1;
    }
    return ref;
}

Result<ChecksumRef> ChecksumTree::raise(ChecksumRef root, int level, Stamp stamp) {
    BlockBuffer buffer(dataCount_ + kParityCount, 1);
    for (; level < layout_.checksumRootPlace().level; ++level) {
        fillParent({{{level, 0}, root}}, buffer, 0);
        root = refAfterChange(noPage(), stamp, buffer, 0);
        FIVEFOLD_TRY(store_.write(Nodes{{{level + 1, 0}, root}}, buffer));
    }
    return root;
}

Status ChecksumTree::allocate(Range blocks) {
    std::vector<PagePlace> places;
    for (int level = 0; level <= layout_.checksumRootPlace().level; ++level) {
        const std::uint64_t perPage = layout_.blocksUnder({level, 0}).size();
        for (std::uint64_t index = blocks.begin / perPage; index * perPage < blocks.end; ++index) {
            places.push_back({level, index});
        }
    }
    return store_.allocate(std::move(places));
}

Result<std::uint64_t> ChecksumTree::check(const ChecksumRef& root, const Check& order) {
    const auto next = checkNodes({{layout_.checksumRootPlace(), root}}, order);
    FIVEFOLD_TRY(next);
    return next->value_or(order.blocks.end);
}

Result<std::optional<std::uint64_t>> ChecksumTree::checkNodes(Nodes nodes, const Check& order) {
    const auto isDue = [&](const ChecksumNode& node) {
        return order.blocks.contains(layout_.blocksUnder(node.place).begin);
    };
    std::erase_if(nodes, [&](const ChecksumNode& node) {
        return !node.ref.isStored() || node.ref.stamp < order.least || (node.place.level == 0 && !isDue(node));
    });
    if (!nodes.empty() && nodes.front().place.level == 0) {
        nodes.resize(std::min(nodes.size(), store_.mostAtOnce()));
        FIVEFOLD_TRY(order.visit(store_, nodes));
        return layout_.blocksUnder(nodes.back().place).end;
    }
    for (const ChecksumNode& node : nodes) {
        FIVEFOLD_TRY(isDue(node) ? order.visit(store_, {&node, 1}) : Status());
        if (auto next = checkNodes(childrenOf(node, store_.read({&node, 1}).front(), order.blocks), order);
            !next || *next) {
            return next;
        }
    }
    return std::nullopt;
}

} // namespace fivefold
