#if defined(__aarch64__)

#include "core/codec/kernels/loops.h"

#include <arm_neon.h>

namespace fivefold::kernels {
namespace {

struct NeonVector {
    static constexpr std::size_t kWidth = 16;
    uint8x16_t value;

    static NeonVector load(const std::uint8_t* from) { return {vld1q_u8(from)}; }
    void store(std::uint8_t* to) const { vst1q_u8(to, value); }
    NeonVector operator^(NeonVector other) const { return {veorq_u8(value, other.value)}; }
    NeonVector operator|(NeonVector other) const { return {vorrq_u8(value, other.value)}; }
    [[nodiscard]] bool isZero() const { return vmaxvq_u8(value) == 0; }
    [[nodiscard]] NeonVector times(const Multiplier& by) const {
        const uint8x16_t low = vqtbl1q_u8(vld1q_u8(by.low), vandq_u8(value, vdupq_n_u8(0x0F)));
        const uint8x16_t high = vqtbl1q_u8(vld1q_u8(by.high), vshrq_n_u8(value, 4));
        return {veorq_u8(low, high)};
    }
};

} // namespace

constinit const KernelSet kNeon = Loops<Doubled<NeonVector>>::named("neon");
constinit const KernelSet kNeonWide = WideLoops<Doubled<Planes<NeonVector>>>::named("neon");

} // namespace fivefold::kernels

#endif
