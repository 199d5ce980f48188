#include "core/codec/kernels/kernels.h"

#include <vector>

namespace fivefold::kernels {
namespace {

std::vector<const KernelSet*> detectKernels(bool isWide) {
    std::vector<const KernelSet*> sets;
#if defined(__x86_64__)
    __builtin_cpu_init();
    const bool hasGfni = __builtin_cpu_supports("gfni");
    if (hasGfni && __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512bw")) {
        sets.push_back(isWide ? &kAvx512GfniWide : &kAvx512Gfni);
    }
    if (hasGfni && __builtin_cpu_supports("avx2")) {
        sets.push_back(isWide ? &kAvx2GfniWide : &kAvx2Gfni);
    }
    if (__builtin_cpu_supports("avx2")) {
        sets.push_back(isWide ? &kAvx2Wide : &kAvx2);
    }
    if (__builtin_cpu_supports("ssse3")) {
        sets.push_back(isWide ? &kSsse3Wide : &kSsse3);
    }
#elif defined(__aarch64__)
    sets.push_back(isWide ? &kNeonWide : &kNeon);
#endif
    sets.insert(sets.end(), {isWide ? &kPortableWide : &kPortable, isWide ? &kScalarWide : &kScalar, nullptr});
    return sets;
}

} // namespace

const KernelSet* const* supported(int fieldBits) {
    static const std::vector<const KernelSet*> narrow = detectKernels(false);
    static const std::vector<const KernelSet*> wide = detectKernels(true);
    return (fieldBits == 16 ? wide : narrow).data();
}

const KernelSet& best(int fieldBits) {
    return **supported(fieldBits);
}

} // namespace fivefold::kernels
