#include "core/codec/kernels/loops.h"

#include <cstring>

namespace fivefold::kernels {
namespace {

struct ScalarTag {};

/// Eight bytes in an ordinary register.
struct WordVector {
    static constexpr std::size_t kWidth = sizeof(std::uint64_t);
    std::uint64_t value;

    static WordVector load(const std::uint8_t* from) {
        WordVector word{};
        std::memcpy(&word.value, from, kWidth);
        return word;
    }
    void store(std::uint8_t* to) const { std::memcpy(to, &value, kWidth); }
    WordVector operator^(WordVector other) const { return {value ^ other.value}; }
    WordVector operator|(WordVector other) const { return {value | other.value}; }
    [[nodiscard]] bool isZero() const { return value == 0; }

    /// Each input bit, as 0 or 1 in every byte, selects its own product; no byte can carry into the next.
    [[nodiscard]] WordVector times(const Multiplier& by) const {
        constexpr std::uint64_t lowestBits = 0x0101010101010101;
        std::uint64_t product = 0;
        for (unsigned bit = 0; bit < 4; ++bit) {
            product ^= ((value >> bit) & lowestBits) * by.low[1U << bit];
            product ^= ((value >> (bit + 4)) & lowestBits) * by.high[1U << bit];
        }
        return {product};
    }
};

} // namespace

constinit const KernelSet kScalar = Loops<ByteVector<ScalarTag>>::named("scalar");
constinit const KernelSet kScalarWide = WideLoops<Planes<ByteVector<ScalarTag>>>::named("scalar");
constinit const KernelSet kPortable = Loops<WordVector>::named("portable");
constinit const KernelSet kPortableWide = WideLoops<Planes<WordVector>>::named("portable");

} // namespace fivefold::kernels
