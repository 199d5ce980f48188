#include "core/array/cache/stripe_buffers.h"

#include <utility>

namespace fivefold {
namespace {

/// A stripe that holds one small write costs a hard disk a seek, so this also bounds how long a flush can take.
constexpr std::size_t kMostStripeBuffers = 128;

} // namespace

StripeBuffers::StripeBuffers(const Geometry& geometry, std::size_t mostBytes)
    : bufferBytes_(std::size_t{geometry.chunkBytes} *
                   std::ranges::max(geometry.groups(), {}, &Group::dataCount).dataCount),
      capacity_(mostBytes < 2 * bufferBytes_ ? 0 : std::min(mostBytes / bufferBytes_, kMostStripeBuffers)) {}

std::size_t StripeBuffers::unlentCount() const {
    const std::scoped_lock held(mutex_);
    return capacity_ - lentCount_;
}

StripeBuffers::Loan StripeBuffers::borrow() {
    const std::scoped_lock held(mutex_);
    FIVEFOLD_ASSERT(lentCount_ < capacity_);
    if (idle_.empty()) {
        if (lentCount_ == 0) {
            memory_ = AlignedBuffer::inHugePages(capacity_ * bufferBytes_);
        }
        idle_.push_back(memory_.data() + lentCount_ * bufferBytes_);
    }
    Loan loan(idle_.back(), {this});
    idle_.pop_back();
    ++lentCount_;
    hasLent_ = true;
    return loan;
}

void StripeBuffers::shrinkIfIdle() {
    const std::scoped_lock held(mutex_);
    if (!std::exchange(hasLent_, false) && lentCount_ == 0) {
        idle_.clear();
        memory_ = {};
    }
}

void StripeBuffers::GiveBack::operator()(std::uint8_t* buffer) const {
    const std::scoped_lock held(pool->mutex_);
    pool->idle_.push_back(buffer);
    --pool->lentCount_;
}

} // namespace fivefold
