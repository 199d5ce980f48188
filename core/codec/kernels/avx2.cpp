#if defined(__x86_64__)

#include "core/codec/kernels/loops.h"

#include <immintrin.h>

namespace fivefold::kernels {
namespace {

struct Avx2Vector {
    static constexpr std::size_t kWidth = 32;
    __m256i value;

    static Avx2Vector load(const std::uint8_t* from) {
        return {_mm256_loadu_si256(reinterpret_cast<const __m256i*>(from))};
    }
    void store(std::uint8_t* to) const { _mm256_storeu_si256(reinterpret_cast<__m256i*>(to), value); }
    Avx2Vector operator^(Avx2Vector other) const { return {_mm256_xor_si256(value, other.value)}; }
    Avx2Vector operator|(Avx2Vector other) const { return {_mm256_or_si256(value, other.value)}; }
    [[nodiscard]] bool isZero() const { return _mm256_testz_si256(value, value) != 0; }
    [[nodiscard]] Avx2Vector times(const Multiplier& by) const {
        const auto lookUp = [](const std::uint8_t* table, __m256i bytes) {
            const __m128i products = _mm_loadu_si128(reinterpret_cast<const __m128i*>(table));
            return _mm256_shuffle_epi8(_mm256_broadcastsi128_si256(products),
                                       _mm256_and_si256(bytes, _mm256_set1_epi8(0x0F)));
        };
        return {_mm256_xor_si256(lookUp(by.low, value), lookUp(by.high, _mm256_srli_epi16(value, 4)))};
    }
};

} // namespace

constinit const KernelSet kAvx2 = Loops<Doubled<Avx2Vector>>::named("avx2");
constinit const KernelSet kAvx2Wide = WideLoops<Planes<Avx2Vector>>::named("avx2");

} // namespace fivefold::kernels

#endif
