#include "core/array/slices/slice.h"

#include <bit>

namespace fivefold {
namespace {

/// Stays in a core's own cache between the copy and the check, which suits images in the page cache.
constexpr std::size_t kShortSliceBytes = 1 << 20;
constexpr std::size_t kShortSliceCount = 8;
/// With checksums, a small read keeps only one drive busy, so many must be in flight.
constexpr std::size_t kSingleBlockSlicesBytes = 12 << 20;
constexpr std::size_t kMostSingleBlockSlices = 128;
/// At 8 + 5, this gives each drive a mebibyte: about as long to transfer as a seek takes.
constexpr std::size_t kLongSliceBytes = 14 << 20;
constexpr std::size_t kLongSliceCount = 3;
/// A write reserves two of a transaction's changes for each stripe.
constexpr std::uint64_t kMostStripesPerSlice = 64;

/// A slice must fit a transaction, which may take half of the journal.
std::size_t blocksPerSliceOf(const Geometry& geometry, std::size_t sliceBytes) {
    // No more than 16 MiB, even at the largest width.
    const std::size_t least = geometry.dataCount() > kMaxDataCount / 2 ? 4 : 8;
    const std::size_t blocks =
        std::min<std::size_t>(std::clamp<std::size_t>(sliceBytes / kBlockSize / geometry.memberCount(), least, 256),
                              geometry.journalBlocks / 2);
    // Whole stripes, or an even part of one.
    return blocks < geometry.blocksPerChunk() ? std::bit_floor(blocks) : blocks - blocks % geometry.blocksPerChunk();
}

std::vector<Range> cutEvery(std::size_t count, Range blocks) {
    std::vector<Range> slices;
    for (std::uint64_t first = blocks.begin; first < blocks.end; first += count) {
        slices.push_back(Range{first, first + count}.within(blocks));
    }
    return slices;
}

} // namespace

SlicePool::SlicePool(const Geometry& geometry, const ActiveSet& active)
    : geometry_(geometry),
      single_{1, std::min(kSingleBlockSlicesBytes / kBlockSize / geometry.memberCount(), kMostSingleBlockSlices)},
      short_{blocksPerSliceOf(geometry, kShortSliceBytes), kShortSliceCount},
      long_{blocksPerSliceOf(geometry, active.hasDrives() ? kLongSliceBytes : kShortSliceBytes), kLongSliceCount},
      stripesPerSlice_(
          std::clamp<std::uint64_t>(long_.blocksPerSlice / geometry.blocksPerChunk(), 1, kMostStripesPerSlice)) {}

std::vector<Range> SlicePool::cut(Range blocks) const {
    return cutEvery(long_.blocksPerSlice, blocks);
}

std::vector<Range> SlicePool::cutShort(Range blocks) const {
    return cutEvery(short_.blocksPerSlice, blocks);
}

SlicePool::Loan SlicePool::borrow(std::uint64_t blockCount) {
    const bool needsLong = isLong({0, std::min<std::uint64_t>(blockCount, long_.blocksPerSlice)});
    Shelf& shelf = needsLong ? long_ : blockCount == 1 ? single_ : short_;
    std::unique_lock held(mutex_);
    returned_.wait(held, [&] { return shelf.unlentCount > 0; });
    if (shelf.idle.empty()) {
        shelf.idle.push_back(std::make_unique<Slice>(geometry_, shelf.blocksPerSlice));
    }
    Loan loan(shelf.idle.back().release(), {this, &shelf});
    shelf.idle.pop_back();
    --shelf.unlentCount;
    return loan;
}

void SlicePool::GiveBack::operator()(Slice* slice) const {
    slice->active.reset(); // Or it would keep a removed member's device open.
    const std::scoped_lock held(pool->mutex_);
    FIVEFOLD_ASSERT(slice->buffer.capacity() == shelf->blocksPerSlice);
    shelf->idle.emplace_back(slice);
    ++shelf->unlentCount;
    pool->returned_.notify_all();
}

} // namespace fivefold
