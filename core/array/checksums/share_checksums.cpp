#include "core/array/checksums/share_checksums.h"

#include <algorithm>

namespace fivefold {
namespace {

constexpr std::size_t kMostJournalledChecksumBytes = 4 << 20;
/// Writers wait while a checkpoint writes these, and each can cost a seek.
constexpr std::size_t kMostChangedLeaves = 256;

} // namespace

ShareChecksums::ShareChecksums(const PageStore::Parts& parts, const Safeguards& safeguards, ChecksumRef root)
    : geometry_(parts.geometry), isTrusted_(safeguards.checksums), tree_(parts), root_(std::move(root)),
      journalled_(geometry_.dataCount()), unjournalled_(geometry_.dataCount()) {}

void ShareChecksums::lookUp(Range blocks, const MemberSet& members, std::span<Checksum> rows) {
    FIVEFOLD_ASSERT(geometry_.hasChecksums);
    if (!isTrusted_) {
        std::ranges::fill(rows, kUnknownChecksum);
        return;
    }
    const auto lock = treeLock_.shared();
    std::unique_lock held(mutex_);
    if (!journalled_.holdsAllOf(blocks) && !unjournalled_.holdsAllOf(blocks)) {
        held.unlock();
        tree_.read(root_, blocks, members, rows);
        held.lock();
    }
    for (const ChecksumTable* table : {&journalled_, &unjournalled_}) {
        table->forEach(blocks, [&](std::uint64_t block, std::span<const Checksum> row) {
            std::ranges::copy(row, &rows[(block - blocks.begin) * row.size()]);
        });
    }
}

void ShareChecksums::put(Range blocks, std::span<const Checksum> rows) {
    FIVEFOLD_ASSERT(geometry_.hasChecksums);
    const std::scoped_lock held(mutex_);
    unjournalled_.put(blocks, rows);
}

void ShareChecksums::forEachUnjournalled(
    const std::function<void(std::uint64_t, std::span<const Checksum>)>& visit) const {
    unjournalled_.forEach({0, UINT64_MAX}, visit);
}

void ShareChecksums::noteAllJournalled() {
    const std::scoped_lock held(mutex_);
    journalled_.absorb(unjournalled_);
}

void ShareChecksums::noteJournalled(std::uint64_t block, std::span<const Checksum> row) {
    FIVEFOLD_ASSERT(geometry_.hasChecksums);
    const std::scoped_lock held(mutex_);
    journalled_.put({block, block + 1}, row);
}

bool ShareChecksums::wantsCheckpoint() const {
    return geometry_.hasChecksums && (journalled_.bytes() > kMostJournalledChecksumBytes ||
                                      journalled_.leafCount() + trimmedLeafCount_ > kMostChangedLeaves);
}

void ShareChecksums::recoverOrphansFrom(Stamp stamp) {
    orphansFrom_ = stamp;
}

Result<ChecksumRef> ShareChecksums::fold(const std::vector<Range>& trimmedStripes, Stamp stamp) {
    // No lock: only this thread changes the root and the table, and readers never look at the slots that it writes.
    ChecksumChanges changes{.written = journalled_, .stamp = stamp, .orphansFrom = orphansFrom_};
    for (const Range stripes : trimmedStripes) {
        changes.trimmed.assign(geometry_.blocksOf(stripes), true);
    }
    return geometry_.hasChecksums ? tree_.fold(root_, changes) : root_;
}

void ShareChecksums::adopt(ChecksumRef root) {
    const auto lock = treeLock_.exclusive();
    const std::scoped_lock held(mutex_);
    root_ = std::move(root);
    journalled_.clear();
    trimmedLeafCount_ = 0;
    orphansFrom_.reset();
}

ChecksumRef ShareChecksums::root() const {
    const std::scoped_lock held(mutex_);
    return root_;
}

Range ShareChecksums::blocksToCheck(Range passed, bool isFirstStep) const {
    // As many leaves as are still in the cache when their blocks are read.
    const std::uint64_t perVisit = ShareCache::capacityFor(geometry_) / 2 / geometry_.dataCount() * kChecksumsPerLeaf;
    const Range blocks = geometry_.blocksOf(passed);
    return {isFirstStep ? blocks.begin : roundUp(blocks.begin, perVisit), roundUp(blocks.end, perVisit)};
}

Status ShareChecksums::check(Range blocks, Stamp least, PageStore::Mend mend,
                             std::map<Role, std::uint64_t>& badShares) {
    return visit({blocks, least, [&](PageStore& store, auto nodes) { return store.check(nodes, mend, badShares); }});
}

Status ShareChecksums::rehearse(Range blocks, PageStore::Rehearsal& rehearsal) {
    return visit({blocks, kFirstStamp, [&](const PageStore& store, auto nodes) {
                      store.rehearse(nodes, rehearsal);
                      return Status();
                  }});
}

Status ShareChecksums::visit(ChecksumTree::Check order) {
    // In pieces, since a checkpoint that waits for the lock keeps every reader waiting behind it.
    while (!order.blocks.empty()) {
        const auto lock = treeLock_.shared();
        const Result<std::uint64_t> next = tree_.check(root_, order);
        FIVEFOLD_TRY(next);
        order.blocks.begin = *next;
    }
    return {};
}

} // namespace fivefold
