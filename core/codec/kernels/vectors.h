#pragma once

#include "core/codec/kernels/kernels.h"

// Vector types that need no instruction set of their own. loops.h says what a vector is.
namespace fivefold::kernels {

/// One byte as a vector, for the bytes left after the last whole V.
template <class Owner>
struct ByteVector {
    using Factor = Multiplier;
    static constexpr std::size_t kWidth = 1;
    std::uint8_t value;

    static ByteVector load(const std::uint8_t* from) { return {*from}; }
    void store(std::uint8_t* to) const { *to = value; }
    ByteVector operator^(ByteVector other) const { return {static_cast<std::uint8_t>(value ^ other.value)}; }
    ByteVector operator|(ByteVector other) const { return {static_cast<std::uint8_t>(value | other.value)}; }
    [[nodiscard]] bool isZero() const { return value == 0; }
    [[nodiscard]] ByteVector times(const Multiplier& by) const {
        return {static_cast<std::uint8_t>(by.low[value & 0xFU] ^ by.high[value >> 4U])};
    }
};

/// Two vectors as one, so that each table and pointer that is loaded serves twice the bytes.
template <class V>
struct Doubled {
    static constexpr std::size_t kWidth = 2 * V::kWidth;
    static constexpr bool kHasThreeWayXor = requires { requires V::kHasThreeWayXor; };
    V first;
    V second;

    static Doubled load(const std::uint8_t* from) { return {V::load(from), V::load(from + V::kWidth)}; }
    void store(std::uint8_t* to) const {
        first.store(to);
        second.store(to + V::kWidth);
    }
    Doubled operator^(const Doubled& other) const { return {first ^ other.first, second ^ other.second}; }
    Doubled operator|(const Doubled& other) const { return {first | other.first, second | other.second}; }
    [[nodiscard]] bool isZero() const { return (first | second).isZero(); }
    [[nodiscard]] Doubled times(const auto& by) const { return {first.times(by), second.times(by)}; }
};

/// Symbols of GF(2^16), with their low bytes in one vector and their high bytes in another. The loops treat all symbols
/// alike, so their order within the two is free.
template <class V>
struct Planes {
    using Factor = WideMultiplier;
    static constexpr std::size_t kWidth = 2 * V::kWidth;
    V low;
    V high;

    static Planes load(const std::uint8_t* from) {
        return Planes{V::load(from), V::load(from + V::kWidth)}.transposed();
    }
    void store(std::uint8_t* to) const {
        const Planes symbols = transposed();
        symbols.low.store(to);
        symbols.high.store(to + V::kWidth);
    }
    Planes operator^(const Planes& other) const { return {low ^ other.low, high ^ other.high}; }
    Planes operator|(const Planes& other) const { return {low | other.low, high | other.high}; }
    [[nodiscard]] bool isZero() const { return (low | high).isZero(); }
    [[nodiscard]] Planes times(const WideMultiplier& by) const {
        return {low.times(by.lowToLow) ^ high.times(by.highToLow), low.times(by.lowToHigh) ^ high.times(by.highToHigh)};
    }

    /// Swaps the odd bytes of the first vector with the even bytes of the second. Doing it again undoes it.
    [[nodiscard]] Planes transposed() const {
        if constexpr (V::kWidth == 1) {
            return *this;
        } else {
            // g++ drops the attribute from an alias whose size depends on a template's argument.
            typedef std::uint16_t Pairs __attribute__((vector_size(V::kWidth))); // NOLINT(modernize-use-using)
            constexpr bool kIsLittleEndian = __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__;
            const Pairs a = __builtin_bit_cast(Pairs, kIsLittleEndian ? low : high);
            const Pairs b = __builtin_bit_cast(Pairs, kIsLittleEndian ? high : low);
            const auto first = __builtin_bit_cast(V, (a & 0x00FF) | (b << 8));
            const auto second = __builtin_bit_cast(V, (a >> 8) | (b & 0xFF00));
            return kIsLittleEndian ? Planes{first, second} : Planes{second, first};
        }
    }
};

} // namespace fivefold::kernels
