#include "core/array/journal/write_batch.h"

#include "core/array/format/bytes.h"

namespace fivefold {
namespace {

/// Three long slices at 8 + 5.
constexpr std::size_t kBatchBytes = 39 << 20;

std::size_t batchCapacityOf(const Geometry& geometry) {
    return std::min({kMaxTransactionBlocks, kBatchBytes / kBlockSize / geometry.memberCount(),
                     std::size_t{geometry.journalBlocks} / 2});
}

/// At least the blocks of the largest chunk, and at 8 + 5 those of a gibibyte of the volume.
std::size_t mostChecksummedBlocksOf(const Geometry& geometry) {
    constexpr std::size_t kMostChecksumBytes = 2 << 20;
    constexpr std::size_t kForLargestChunk = kMaxChunkBytes / kBlockSize / kChecksumsPerLeaf;
    constexpr std::size_t kForBlocksOfTheBatch = kMaxTransactionBlocks / kChecksumsPerLeaf;
    return kChecksumsPerLeaf *
           std::min({kMaxTransactionChecksumBlocks - kForBlocksOfTheBatch,
                     std::max(kMostChecksumBytes / kBlockSize / geometry.dataCount(), kForLargestChunk),
                     std::size_t{geometry.journalBlocks} / 8});
}

} // namespace

// A mark can split one run of changes in two, besides adding its own.
WriteBatch::Reservation::Reservation(WriteBatch& batch, const Room& room)
    : batch_(batch), blocks_(room.blocks), changes_(2 * room.marks + room.checksummedRuns),
      checksummedBlocks_(room.checksummedBlocks) {
    const std::scoped_lock held(batch_.mutex_);
    FIVEFOLD_ASSERT(checksummedBlocks_ <= batch_.mostChecksummedBlocks_);
    isGranted_ = !batch_.isSealed_ &&
                 batch_.entries_.size() + batch_.reservedBlocks_ + blocks_ <= batch_.buffer_.capacity() &&
                 batch_.changeCount() + batch_.reservedChanges_ + changes_ <= kMaxTransactionChanges &&
                 batch_.checksummedBlocks_ + checksummedBlocks_ <= batch_.mostChecksummedBlocks_;
    if (isGranted_) {
        batch_.reservedBlocks_ += blocks_;
        batch_.reservedChanges_ += changes_;
        batch_.checksummedBlocks_ += checksummedBlocks_;
    }
}

WriteBatch::Reservation::~Reservation() {
    if (isGranted_) {
        const std::scoped_lock held(batch_.mutex_);
        batch_.reservedBlocks_ -= blocks_;
        batch_.reservedChanges_ -= changes_;
        batch_.checksummedBlocks_ -= checksummedBlocks_;
    }
}

WriteBatch::WriteBatch(const Geometry& geometry)
    : buffer_(geometry.memberCount(), batchCapacityOf(geometry)),
      checksums_(buffer_.memberCount() * buffer_.capacity()),
      mostChecksummedBlocks_(mostChecksummedBlocksOf(geometry)) {}

std::size_t WriteBatch::slotFor(std::uint64_t block) {
    FIVEFOLD_ASSERT(!isSealed_);
    const auto [found, isNew] = slots_.try_emplace(block, entries_.size());
    if (isNew) {
        entries_.push_back({.block = block});
    }
    FIVEFOLD_ASSERT(found->second < buffer_.capacity());
    return found->second;
}

void WriteBatch::claim(Range blocks) {
    const std::scoped_lock held(mutex_);
    FIVEFOLD_ASSERT(blocks.size() <= reservedBlocks_);
    for (std::uint64_t block = blocks.begin; block < blocks.end; ++block) {
        slotFor(block);
    }
}

void WriteBatch::put(const Slice& slice, const std::vector<Entry>& entries) {
    // All slots are taken at once, so that neighbouring blocks stay neighbours and go out in one transfer.
    std::vector<std::size_t> slots;
    std::unique_lock held(mutex_);
    FIVEFOLD_ASSERT(entries.size() <= reservedBlocks_);
    for (const Entry& entry : entries) {
        FIVEFOLD_ASSERT(slice.blocks.contains(entry.block));
        slots.push_back(slotFor(entry.block));
        Entry& kept = entries_[slots.back()];
        kept.changed |= entry.changed;
        kept.lostData = entry.lostData;
        kept.unknown = entry.unknown;
        kept.contradicted = entry.contradicted;
    }
    held.unlock();

    // Here the bytes are still in the cache, and other writers need not wait.
    for (int index = 0; index < buffer_.memberCount(); ++index) {
        for (std::size_t at = 0; at < entries.size(); ++at) {
            const Bytes share = slice.share(index, entries[at].block);
            checksums_[index * buffer_.capacity() + slots[at]] = checksumOf(share);
            std::ranges::copy(share, buffer_.share(index, slots[at]).begin());
        }
    }
}

std::span<const std::uint64_t> WriteBatch::checksums(int index) const {
    return std::span(checksums_).subspan(index * buffer_.capacity(), entries_.size());
}

std::vector<Checksum> WriteBatch::treeChecksums(std::size_t slot) const {
    const Entry& entry = entries_[slot];
    std::vector<Checksum> row(buffer_.memberCount() - kParityCount);
    for (int index = 0; index < std::ssize(row); ++index) {
        const Role role = Role::data(index + 1);
        row[index] = entry.contradicted.has(role) ? kContradictedChecksum
                     : entry.unknown.has(role)    ? kUnknownChecksum
                                                  : treeChecksum(checksums(index)[slot]);
    }
    return row;
}

std::vector<Range> WriteBatch::checksummed() const {
    std::vector<Range> runs;
    std::ranges::transform(checksummed_.runs(), std::back_inserter(runs), &RangeMap<bool>::Run::range);
    return runs;
}

void WriteBatch::mark(Range stripes, StripeChange change) {
    const std::scoped_lock held(mutex_);
    FIVEFOLD_ASSERT(!isSealed_ || change == StripeChange::Trimmed);
    changes_.assign(stripes, change);
    FIVEFOLD_ASSERT(changeCount() <= kMaxTransactionChanges);
}

void WriteBatch::markFirstWrite(Range stripes) {
    const std::scoped_lock held(mutex_);
    FIVEFOLD_ASSERT(!isSealed_);
    changes_.assign(stripes, StripeChange::Written);
    hasFirstWrites_ = true;
}

void WriteBatch::markChecksummed(Range blocks) {
    const std::scoped_lock held(mutex_);
    FIVEFOLD_ASSERT(!isSealed_);
    checksummed_.assign(blocks, true);
    checksummedBlocks_ += blocks.size();
}

void WriteBatch::fill(Slice& slice, Range blocks) const {
    const std::scoped_lock held(mutex_);
    for (std::uint64_t block = blocks.begin; block < blocks.end && !slots_.empty(); ++block) {
        BlockState& state = slice.state(block);
        if (const auto found = slots_.find(block); found != slots_.end() && state.stamp != kUnwritten) {
            slice.buffer.copyBlock(slice.slotOf(block), buffer_, found->second);
            state.source = BlockSource::Memory;
            const Entry& entry = entries_[found->second];
            state.listed = {.data = entry.lostData};
            state.checksums = {.unknown = entry.unknown, .contradicted = entry.contradicted};
        }
    }
}

bool WriteBatch::empty() const {
    const std::scoped_lock held(mutex_);
    return changes_.empty();
}

void WriteBatch::seal() {
    const std::scoped_lock held(mutex_);
    FIVEFOLD_ASSERT(reservedBlocks_ == 0);
    FIVEFOLD_ASSERT(reservedChanges_ == 0);
    FIVEFOLD_ASSERT(std::ranges::none_of(entries_, &RoleSet::empty, &Entry::changed));
    isSealed_ = true;
}

void WriteBatch::clear() {
    const std::scoped_lock held(mutex_);
    FIVEFOLD_ASSERT(isSealed_);
    entries_.clear();
    slots_.clear();
    changes_.clear();
    checksummed_.clear();
    checksummedBlocks_ = 0;
    hasFirstWrites_ = false;
    isSealed_ = false;
}

} // namespace fivefold
