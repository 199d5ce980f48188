#include "core/codec/kernels/kernels.h"

#include "core/field/locator.h"

#include <vector>

namespace fivefold::kernels {
namespace {

Multiplier makeMultiplier(const Field& field, Symbol factor) {
    const auto product = [&](int value) {
        return static_cast<std::uint8_t>(field.multiply(factor, static_cast<Symbol>(value)));
    };
    Multiplier multiplier{};
    for (int nibble = 0; nibble < 16; ++nibble) {
        multiplier.low[nibble] = product(nibble);
        multiplier.high[nibble] = product(nibble << 4);
    }
    // Byte 7 - i of the matrix selects the input bits that add up to output bit i.
    for (int input = 0; input < 8; ++input) {
        for (int output = 0; output < 8; ++output) {
            const std::uint64_t bit = (product(1 << input) >> output) & 1U;
            multiplier.matrix |= bit << (8 * (7 - output) + input);
        }
    }
    return multiplier;
}

Tables makeTables() {
    const Field& field = Field::of(8);
    Tables all{};
    for (Symbol value = 0; value < 256; ++value) {
        all.byValue[value] = makeMultiplier(field, value);
    }
    for (int member = 0; member < kMostData; ++member) {
        const int exponent = locatorExponent(member, skippedExponentOf(field));
        for (int power = 0; power < 3; ++power) {
            all.byMember[member][power] = all.byValue[field.exp(exponent * (power + 1) % field.order())];
        }
    }
    return all;
}

std::vector<const KernelSet*> detectKernels() {
    std::vector<const KernelSet*> sets;
#if defined(__x86_64__)
    __builtin_cpu_init();
    const bool hasGfni = __builtin_cpu_supports("gfni");
    if (hasGfni && __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512bw")) {
        sets.push_back(&kAvx512Gfni);
    }
    if (hasGfni && __builtin_cpu_supports("avx2")) {
        sets.push_back(&kAvx2Gfni);
    }
    if (__builtin_cpu_supports("avx2")) {
        sets.push_back(&kAvx2);
    }
    if (__builtin_cpu_supports("ssse3")) {
        sets.push_back(&kSsse3);
    }
#elif defined(__aarch64__)
    sets.push_back(&kNeon);
#endif
    sets.insert(sets.end(), {&kPortable, &kScalar, nullptr});
    return sets;
}

} // namespace

const Tables& tables() {
    static const Tables all = makeTables();
    return all;
}

const KernelSet* const* supported() {
    static const std::vector<const KernelSet*> sets = detectKernels();
    return sets.data();
}

const KernelSet& best() {
    static const KernelSet& fastest = **supported();
    return fastest;
}

} // namespace fivefold::kernels
