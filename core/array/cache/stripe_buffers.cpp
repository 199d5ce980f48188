#include "core/array/cache/stripe_buffers.h"

#include <utility>

namespace fivefold {
namespace {

/// A stripe that holds one small write costs a hard disk a seek, so this also bounds how long a flush can take.
constexpr std::size_t kMostStripeBuffers = 128;

} // namespace

StripeBuffers::StripeBuffers(const Geometry& geometry, std::size_t mostBytes)
    : bufferBytes_(std::size_t{geometry.chunkBytes} * std::ranges::max(geometry.groupSizes)),
      capacity_(mostBytes < 2 * bufferBytes_ ? 0 : std::min(mostBytes / bufferBytes_, kMostStripeBuffers)) {}

std::size_t StripeBuffers::unlentCount() const {
    const std::scoped_lock held(mutex_);
    return capacity_ - lentCount_;
}

StripeBuffers::Loan StripeBuffers::borrow() {
    const std::scoped_lock held(mutex_);
    FIVEFOLD_ASSERT(lentCount_ < capacity_);
    if (idle_.empty()) {
        idle_.push_back(std::make_unique<AlignedBuffer>(bufferBytes_));
    }
    Loan loan(idle_.back().release(), {this});
    idle_.pop_back();
    ++lentCount_;
    hasLent_ = true;
    return loan;
}

void StripeBuffers::shrinkIfIdle() {
    const std::scoped_lock held(mutex_);
    if (!std::exchange(hasLent_, false)) {
        idle_.clear();
    }
}

void StripeBuffers::GiveBack::operator()(AlignedBuffer* buffer) const {
    const std::scoped_lock held(pool->mutex_);
    pool->idle_.emplace_back(buffer);
    --pool->lentCount_;
}

} // namespace fivefold
