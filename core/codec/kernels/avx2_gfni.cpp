#if defined(__x86_64__)

#include "core/codec/kernels/loops.h"

#include <immintrin.h>

namespace fivefold::kernels {
namespace {

struct Avx2GfniVector {
    static constexpr std::size_t kWidth = 32;
    __m256i value;

    static Avx2GfniVector load(const std::uint8_t* from) {
        return {_mm256_loadu_si256(reinterpret_cast<const __m256i*>(from))};
    }
    void store(std::uint8_t* to) const { _mm256_storeu_si256(reinterpret_cast<__m256i*>(to), value); }
    Avx2GfniVector operator^(Avx2GfniVector other) const { return {_mm256_xor_si256(value, other.value)}; }
    Avx2GfniVector operator|(Avx2GfniVector other) const { return {_mm256_or_si256(value, other.value)}; }
    [[nodiscard]] bool isZero() const { return _mm256_testz_si256(value, value) != 0; }
    [[nodiscard]] Avx2GfniVector times(const Multiplier& by) const {
        return {_mm256_gf2p8affine_epi64_epi8(value, _mm256_set1_epi64x(static_cast<long long>(by.matrix)), 0)};
    }
};

} // namespace

constinit const KernelSet kAvx2Gfni = Loops<Doubled<Avx2GfniVector>>::named("avx2-gfni");
constinit const KernelSet kAvx2GfniWide = WideLoops<Planes<Avx2GfniVector>>::named("avx2-gfni");

} // namespace fivefold::kernels

#endif
