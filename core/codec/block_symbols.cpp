#include "core/codec/block_symbols.h"

#include <algorithm>
#include <stdexcept>

namespace fivefold {

Code blockCode(int dataCount, int fieldBits) {
    if (fieldBits != 8 && fieldBits != 16) {
        throw std::out_of_range("Blocks are coded in a field of 8 or 16 bits, not " + std::to_string(fieldBits));
    }
    return {Field::of(fieldBits), dataCount};
}

const kernels::KernelSet& kernelsFor(const Code& code, std::size_t length) {
    if (length % symbolBytes(code) != 0) {
        throw std::length_error("A symbol of GF(2^16) has two bytes, so a length must be even");
    }
    return kernels::best(code.field().bits());
}

CheckVector sampleOf(const BlockResult& result) {
    CheckVector syndrome{};
    for (int row = 0; row < kParityCount; ++row) {
        syndrome[row] = static_cast<Symbol>(result.sampleSyndrome[row] | result.sampleSyndromeHigh[row] << 8U);
    }
    return syndrome;
}

void setSample(BlockResult& result, std::size_t byte, const CheckVector& syndrome) {
    result.sampleByte = byte;
    for (int row = 0; row < kParityCount; ++row) {
        result.sampleSyndrome[row] = static_cast<std::uint8_t>(syndrome[row]);
        result.sampleSyndromeHigh[row] = static_cast<std::uint8_t>(syndrome[row] >> 8U);
    }
}

PresentBuffers::PresentBuffers(MemberBuffers members, const MemberSet& absent)
    : many_(std::ssize(members) > kernels::kMostData + kParityCount ? members.size() : 0) {
    const std::uint8_t** pointers = many_.empty() ? few_.data() : many_.data();
    std::ranges::copy(members, pointers);
    for (const int member : absent) {
        pointers[member] = nullptr;
    }
}

} // namespace fivefold
