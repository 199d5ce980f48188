#pragma once

#include "core/codec/block_decoder.h"
#include "core/codec/code.h"
#include "core/codec/kernels/kernels.h"

// How the symbols of a code lie in whole buffers.
namespace fivefold {

/// Throws std::out_of_range unless the field has 8 or 16 bits, and room for so many members.
Code blockCode(int dataCount, int fieldBits);

inline std::size_t symbolBytes(const Code& code) {
    return code.field().bits() == 16 ? 2 : 1;
}

inline Symbol symbolAt(const Code& code, const std::uint8_t* bytes) {
    return symbolBytes(code) == 1 ? bytes[0] : static_cast<Symbol>(bytes[0] | bytes[1] << 8U);
}

inline void setSymbolAt(const Code& code, std::uint8_t* bytes, Symbol value) {
    for (std::size_t byte = 0; byte < symbolBytes(code); ++byte) {
        bytes[byte] = static_cast<std::uint8_t>(value >> (8 * byte));
    }
}

/// The fastest, for buffers of this length. Throws std::length_error where that would split a symbol.
const kernels::KernelSet& kernelsFor(const Code& code, std::size_t length);

CheckVector sampleOf(const BlockResult& result);
void setSample(BlockResult& result, std::size_t byte, const CheckVector& syndrome);

/// The members as the kernels take them: null for those that are absent.
class PresentBuffers {
public:
    PresentBuffers(MemberBuffers members, const MemberSet& absent);

    [[nodiscard]] const std::uint8_t* const* pointers() const { return many_.empty() ? few_.data() : many_.data(); }

private:
    std::array<const std::uint8_t*, kernels::kMostData + kParityCount> few_; ///< Spares most codes an allocation.
    std::vector<const std::uint8_t*> many_;
};

} // namespace fivefold
