#pragma once

#include "core/array/types/geometry.h"
#include "core/device/aligned_buffer.h"

#include <mutex>

namespace fivefold {

/// Lends out a bounded number of buffers, each large enough for the data of one stripe in any group. Thread-safe.
class StripeBuffers {
    struct GiveBack {
        StripeBuffers* pool;
        void operator()(std::uint8_t* buffer) const;
    };

public:
    using Loan = std::unique_ptr<std::uint8_t, GiveBack>;

    StripeBuffers(const Geometry& geometry, std::size_t mostBytes);

    /// Zero where fewer than two stripes would fit, which is of no use.
    [[nodiscard]] std::size_t capacity() const { return capacity_; }
    [[nodiscard]] std::size_t unlentCount() const;
    /// One must be left. It holds anything.
    Loan borrow();
    /// Gives the memory back, if none is lent, and none was borrowed since the last call.
    void shrinkIfIdle();

private:
    std::size_t bufferBytes_;
    std::size_t capacity_;
    mutable std::mutex mutex_;
    /// In one piece, which goes back to the system when it is freed. Small ones would stay in each thread's heap.
    AlignedBuffer memory_;
    std::vector<std::uint8_t*> idle_;
    std::size_t lentCount_ = 0;
    bool hasLent_ = false;
};

} // namespace fivefold
