#include "core/array/slices/slice.h"

#include <bit>

namespace fivefold {
namespace {

constexpr std::size_t kSlicesAtOnce = 8;

/// Drives want long transfers. Images in the page cache want a slice that stays in a core's own cache between the copy
/// and the check. Either must fit a transaction, which may take half of the journal.
std::size_t blocksPerSliceOf(const Geometry& geometry, const ActiveSet& active) {
    const bool hasDrives =
        std::ranges::any_of(active.members, [](const ActiveMember& member) { return member.device->info().mayStall; });
    const std::size_t sliceBytes = hasDrives ? 4 << 20 : 1 << 20;
    const std::size_t blocks = std::clamp<std::size_t>(sliceBytes / kBlockSize / geometry.memberCount(), 8, 64);
    return std::bit_floor(std::min<std::size_t>(blocks, geometry.journalBlocks / 2));
}

} // namespace

SlicePool::SlicePool(const Geometry& geometry, const ActiveSet& active)
    : dataCount_(geometry.dataCount()), blocksPerSlice_(blocksPerSliceOf(geometry, active)),
      stripesPerSlice_(std::max<std::uint64_t>(blocksPerSlice_ / geometry.blocksPerChunk(), 1)) {}

std::vector<Range> SlicePool::cut(Range blocks) const {
    std::vector<Range> slices;
    for (std::uint64_t first = blocks.begin; first < blocks.end; first += blocksPerSlice_) {
        slices.push_back(Range{first, first + blocksPerSlice_}.within(blocks));
    }
    return slices;
}

SlicePool::Loan SlicePool::borrow() {
    std::unique_lock held(mutex_);
    returned_.wait(held, [&] { return lentCount_ < kSlicesAtOnce; });
    if (idle_.empty()) {
        idle_.push_back(std::make_unique<Slice>(dataCount_, blocksPerSlice_));
    }
    Loan loan(idle_.back().release(), {this});
    idle_.pop_back();
    ++lentCount_;
    return loan;
}

void SlicePool::GiveBack::operator()(Slice* slice) const {
    slice->active.reset(); // Or it would keep a removed member's device open.
    const std::scoped_lock held(pool->mutex_);
    pool->idle_.emplace_back(slice);
    FIVEFOLD_ASSERT(pool->lentCount_ > 0);
    --pool->lentCount_;
    pool->returned_.notify_one();
}

} // namespace fivefold
