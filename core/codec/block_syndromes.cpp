#include "core/codec/block_syndromes.h"

#include <algorithm>
#include <stdexcept>

namespace fivefold {

BlockSyndromes::BlockSyndromes(const Code& code, MemberBuffers members, std::size_t length, const MemberSet& lost)
    : code_(code), kernels_(kernelsFor(code, length)), length_(length) {
    if (length > kBlockSize || std::ssize(members) != code.memberCount()) {
        throw std::length_error("A block is at most 4096 bytes on each of k + 5 members");
    }
    for (int row = 0; row < kParityCount; ++row) {
        rows_[row] = &storage_[row * kStride];
    }
    kernels_.syndromes(PresentBuffers(members, lost).pointers(), code.dataCount(), rows_.data(), length);
}

CheckVector BlockSyndromes::at(std::size_t byte) const {
    CheckVector syndrome{};
    std::ranges::transform(rows_, syndrome.begin(),
                           [&](const std::uint8_t* row) { return symbolAt(code_, row + byte); });
    return syndrome;
}

std::size_t BlockSyndromes::firstFailing(const CheckRows& checks, std::size_t from) const {
    if (checks.count == 0) {
        return length_;
    }
    std::array<Symbol, static_cast<std::size_t>(kParityCount) * kParityCount> weights{};
    for (int check = 0; check < checks.count; ++check) {
        std::ranges::copy(checks.rows[check], &weights[check * kParityCount]);
    }
    return kernels_.firstNonZero(rows_.data(), weights.data(), checks.count, from, length_);
}

Subspace BlockSyndromes::spanWith(Subspace space, std::size_t from) const {
    // Each symbol found adds a dimension, so this is one pass of the vector kernel with at most five stops.
    while ((from = firstFailing(space.checks(), from)) < length_) {
        space.add(at(from));
    }
    return space;
}

void BlockSyndromes::apply(const CheckVector& weights, std::uint8_t* target, bool add) const {
    kernels_.combine(rows_.data(), weights.data(), target, add, length_);
}

} // namespace fivefold
