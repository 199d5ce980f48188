#if defined(__x86_64__)

#include "core/codec/kernels/loops.h"

#include <immintrin.h>

namespace fivefold::kernels {
namespace {

struct Ssse3Vector {
    static constexpr std::size_t kWidth = 16;
    __m128i value;

    static Ssse3Vector load(const std::uint8_t* from) {
        return {_mm_loadu_si128(reinterpret_cast<const __m128i*>(from))};
    }
    void store(std::uint8_t* to) const { _mm_storeu_si128(reinterpret_cast<__m128i*>(to), value); }
    Ssse3Vector operator^(Ssse3Vector other) const { return {_mm_xor_si128(value, other.value)}; }
    Ssse3Vector operator|(Ssse3Vector other) const { return {_mm_or_si128(value, other.value)}; }
    [[nodiscard]] bool isZero() const {
        return _mm_movemask_epi8(_mm_cmpeq_epi8(value, _mm_setzero_si128())) == 0xFFFF;
    }
    [[nodiscard]] Ssse3Vector times(const Multiplier& by) const {
        const __m128i nibble = _mm_set1_epi8(0x0F);
        const __m128i low = _mm_shuffle_epi8(load(by.low).value, _mm_and_si128(value, nibble));
        const __m128i high = _mm_shuffle_epi8(load(by.high).value, _mm_and_si128(_mm_srli_epi16(value, 4), nibble));
        return {_mm_xor_si128(low, high)};
    }
};

} // namespace

constinit const KernelSet kSsse3 = Loops<Doubled<Ssse3Vector>>::named("ssse3");
constinit const KernelSet kSsse3Wide = WideLoops<Planes<Ssse3Vector>>::named("ssse3");

} // namespace fivefold::kernels

#endif
