#if defined(__x86_64__)

#include "core/codec/kernels/loops.h"

#include <immintrin.h>

namespace fivefold::kernels {
namespace {

struct Avx512GfniVector {
    static constexpr std::size_t kWidth = 64;
    static constexpr bool kHasThreeWayXor = true;
    __m512i value;

    static Avx512GfniVector load(const std::uint8_t* from) { return {_mm512_loadu_si512(from)}; }
    void store(std::uint8_t* to) const { _mm512_storeu_si512(to, value); }
    // Not the intrinsics, whose casts make g++ 12 keep every sum in two registers, and so run out.
    Avx512GfniVector operator^(Avx512GfniVector other) const { return {value ^ other.value}; }
    Avx512GfniVector operator|(Avx512GfniVector other) const { return {value | other.value}; }
    [[nodiscard]] bool isZero() const { return _mm512_test_epi64_mask(value, value) == 0; }
    [[nodiscard]] Avx512GfniVector times(const Multiplier& by) const {
        return {_mm512_gf2p8affine_epi64_epi8(value, _mm512_set1_epi64(static_cast<long long>(by.matrix)), 0)};
    }
};

} // namespace

constinit const KernelSet kAvx512Gfni = Loops<Doubled<Doubled<Avx512GfniVector>>>::named("avx512-gfni");
constinit const KernelSet kAvx512GfniWide = WideLoops<Doubled<Planes<Avx512GfniVector>>>::named("avx512-gfni");

} // namespace fivefold::kernels

#endif
