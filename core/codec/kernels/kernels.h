#pragma once

#include <cstddef>
#include <cstdint>

// The loops over whole buffers in GF(256) and GF(2^16). Files built for one instruction set include this header, so it
// must define no function: the linker could pick their copy for a CPU that cannot run it.
namespace fivefold::kernels {

inline constexpr int kMostData = 254;
inline constexpr int kMostWideData = 65534;

/// A linear map of bytes, such as multiplication by one constant, in the forms that the instruction sets want.
struct Multiplier {
    std::uint8_t low[16];  ///< The products with 0x00..0x0F.
    std::uint8_t high[16]; ///< The products with 0x00, 0x10, .., 0xF0.
    std::uint64_t matrix;  ///< The bit matrix for GF2P8AFFINEQB.
};

/// Multiplication by one constant of GF(2^16): what each byte of a symbol adds to each byte of the product.
struct WideMultiplier {
    Multiplier lowToLow;
    Multiplier highToLow;
    Multiplier lowToHigh;
    Multiplier highToHigh;
};

void makeMultiplier(std::uint16_t factor, Multiplier& made);
void makeMultiplier(std::uint16_t factor, WideMultiplier& made);

/// Points at a, a² and a³ for each of so many data members, in the order in which the loops read them. They are built
/// on first use, and are then immutable.
void findMemberMultipliers(int dataCount, const Multiplier*& found);
void findMemberMultipliers(int dataCount, const WideMultiplier*& found);

/// One implementation of every loop, for one field. All of them are thread-safe. Alignments are free, and lengths and
/// places count bytes, in whole symbols. A symbol of two bytes is little-endian.
/// A member whose pointer is null counts as zeros, at no cost.
struct KernelSet {
    const char* name;

    void (*encode)(const std::uint8_t* const* data, int dataCount, std::uint8_t* const* parity, std::size_t length);
    /// Whether all five syndromes of the k + 5 members are zero.
    bool (*check)(const std::uint8_t* const* members, int dataCount, std::size_t length);
    void (*syndromes)(const std::uint8_t* const* members, int dataCount, std::uint8_t* const* out, std::size_t length);
    /// Takes five weighted sums of the syndromes, five weights each, in one pass. The first `outCount` are stored, and
    /// the rest are checks: it stops and returns false where one of those is not zero.
    bool (*rebuild)(const std::uint8_t* const* members, int dataCount, const std::uint16_t* weights,
                    std::uint8_t* const* out, int outCount, std::size_t length);
    /// Adds one data member's change to the five parity buffers.
    void (*update)(int dataMember, const std::uint8_t* before, const std::uint8_t* after, std::uint8_t* const* parity,
                   std::size_t length);
    /// Writes a weighted sum of five inputs to the target, or adds it to what is there.
    void (*combine)(const std::uint8_t* const* inputs, const std::uint16_t* weights, std::uint8_t* target, bool add,
                    std::size_t length);
    /// The first symbol in [from, end) at which one of up to five weighted sums of five inputs is not zero, or `end`.
    std::size_t (*firstNonZero)(const std::uint8_t* const* inputs, const std::uint16_t* weights, int sumCount,
                                std::size_t from, std::size_t end);
};

/// The sets for a field of 8 or 16 bits that this CPU can run, fastest first and ended by null. The last is the scalar
/// one.
const KernelSet* const* supported(int fieldBits = 8);

const KernelSet& best(int fieldBits = 8);

extern const KernelSet kScalar, kScalarWide;
extern const KernelSet kPortable, kPortableWide;
#if defined(__x86_64__)
extern const KernelSet kSsse3, kSsse3Wide;
extern const KernelSet kAvx2, kAvx2Wide;
extern const KernelSet kAvx2Gfni, kAvx2GfniWide;
extern const KernelSet kAvx512Gfni, kAvx512GfniWide;
#elif defined(__aarch64__)
extern const KernelSet kNeon, kNeonWide;
#endif

} // namespace fivefold::kernels
