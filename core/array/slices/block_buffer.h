#pragma once

#include "core/codec/block_decoder.h"
#include "core/device/aligned_buffer.h"
#include "core/device/invariant.h"

namespace fivefold {

/// Room for a number of blocks. Each member's shares lie side by side, so that one transfer moves them all.
class BlockBuffer {
public:
    BlockBuffer(int memberCount, std::size_t capacity)
        : capacity_(capacity), bytes_(AlignedBuffer::inHugePages(memberCount * stride())), pointers_(memberCount) {}

    [[nodiscard]] std::size_t capacity() const { return capacity_; }
    [[nodiscard]] int memberCount() const { return static_cast<int>(pointers_.size()); }

    [[nodiscard]] Bytes share(int index, std::size_t slot, std::size_t count = 1) const {
        FIVEFOLD_ASSERT(index < memberCount());
        FIVEFOLD_ASSERT(slot + count <= capacity_);
        return bytes_.bytes().subspan(index * stride() + slot * kBlockSize, count * kBlockSize);
    }

    /// Every member's share, from `slot` on. Good until the next call.
    MemberBuffers members(std::size_t slot) {
        for (int index = 0; index < memberCount(); ++index) {
            pointers_[index] = share(index, slot).data();
        }
        return pointers_;
    }

    void copyBlock(std::size_t slot, const BlockBuffer& from, std::size_t fromSlot) const {
        for (int index = 0; index < memberCount(); ++index) {
            std::ranges::copy(from.share(index, fromSlot), share(index, slot).begin());
        }
    }

    void zeroBlocks(std::size_t slot, std::size_t count) const {
        for (int index = 0; index < memberCount(); ++index) {
            std::ranges::fill(share(index, slot, count), 0);
        }
    }

private:
    /// Five cache lines of padding keep the members' shares of one byte out of each other's cache sets.
    [[nodiscard]] std::size_t stride() const { return capacity_ * kBlockSize + 320; }

    std::size_t capacity_;
    AlignedBuffer bytes_;
    std::vector<std::uint8_t*> pointers_;
};

} // namespace fivefold
