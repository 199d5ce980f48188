#pragma once

#include "core/codec/block_symbols.h"
#include "core/codec/linear.h"

namespace fivefold {

/// The five syndromes of every symbol of one block. It is large, and meant for the stack of one call.
/// A symbol's place is that of its first byte.
class BlockSyndromes {
public:
    /// Counts the lost members as zeros, and never touches their buffers. Throws std::length_error past kBlockSize.
    BlockSyndromes(const Code& code, MemberBuffers members, std::size_t length, const MemberSet& lost);
    BlockSyndromes(const BlockSyndromes&) = delete;
    BlockSyndromes& operator=(const BlockSyndromes&) = delete;

    [[nodiscard]] std::size_t length() const { return length_; }
    [[nodiscard]] CheckVector at(std::size_t byte) const;

    /// The first symbol at or after `from` that fails one of the checks, or length().
    [[nodiscard]] std::size_t firstFailing(const CheckRows& checks, std::size_t from = 0) const;

    /// The span of `space` and of every syndrome from that symbol on.
    [[nodiscard]] Subspace spanWith(Subspace space, std::size_t from = 0) const;

    /// Writes, or adds to what is there, one weighted sum of the syndromes.
    void apply(const CheckVector& weights, std::uint8_t* target, bool add) const;

private:
    /// A cache line more than a block, so that the five rows do not compete for the same cache sets.
    static constexpr std::size_t kStride = kBlockSize + 64;

    alignas(64) std::array<std::uint8_t, kParityCount * kStride> storage_;
    std::array<std::uint8_t*, kParityCount> rows_;
    Code code_;
    const kernels::KernelSet& kernels_;
    std::size_t length_;
};

} // namespace fivefold
