#include "core/codec/kernels/kernels.h"
#include "core/field/locator.h"

#include <atomic>
#include <memory>
#include <mutex>

namespace fivefold::kernels {
namespace {

/// What one byte of a symbol adds to one byte of its product with the factor. The shifts say which bytes.
Multiplier partOfProduct(const Field& field, Symbol factor, unsigned fromShift, unsigned toShift) {
    const auto product = [&](unsigned value) {
        return static_cast<std::uint8_t>(field.multiply(factor, static_cast<Symbol>(value << fromShift)) >> toShift);
    };
    Multiplier multiplier{};
    for (unsigned nibble = 0; nibble < 16; ++nibble) {
        multiplier.low[nibble] = product(nibble);
        multiplier.high[nibble] = product(nibble << 4U);
    }
    // Byte 7 - i of the matrix selects the input bits that add up to output bit i.
    for (unsigned input = 0; input < 8; ++input) {
        for (unsigned output = 0; output < 8; ++output) {
            const std::uint64_t bit = (product(1U << input) >> output) & 1U;
            multiplier.matrix |= bit << (8 * (7 - output) + input);
        }
    }
    return multiplier;
}

WideMultiplier wideMultiplierOf(Symbol factor) {
    const Field& field = Field::of(16);
    return {partOfProduct(field, factor, 0, 0), partOfProduct(field, factor, 8, 0), partOfProduct(field, factor, 0, 8),
            partOfProduct(field, factor, 8, 8)};
}

template <class Make>
auto forEveryByte(Make make) {
    std::array<decltype(make(Symbol{})), 256> all{};
    for (Symbol value = 0; value < 256; ++value) {
        all[value] = make(value);
    }
    return all;
}

Multiplier sumOf(Multiplier sum, const Multiplier& other) {
    for (int nibble = 0; nibble < 16; ++nibble) {
        sum.low[nibble] ^= other.low[nibble];
        sum.high[nibble] ^= other.high[nibble];
    }
    sum.matrix ^= other.matrix;
    return sum;
}

/// It is filled only as far as it is asked for, since all of it takes 30 MiB in GF(2^16).
template <class Factor, int kFieldBits, int kMostMembers>
const Factor* memberTable(int dataCount) {
    // Never freed, as other threads may still be at work when the program ends.
    static Factor* const table = std::allocator<Factor>().allocate(std::size_t{3} * kMostMembers);
    static std::atomic<int> filled = 0;
    static std::mutex filling;
    if (filled.load(std::memory_order_acquire) < dataCount) {
        const std::lock_guard lock(filling);
        const Field& field = Field::of(kFieldBits);
        for (int member = filled; member < dataCount; filled = ++member) {
            const int exponent = locatorExponent(member, skippedExponentOf(field));
            for (int power = 0; power < 3; ++power) {
                makeMultiplier(field.exp(exponent * (power + 1)), table[3 * member + power]);
            }
        }
    }
    return table;
}

} // namespace

void makeMultiplier(std::uint16_t factor, Multiplier& made) {
    static const auto byValue = forEveryByte([](Symbol value) { return partOfProduct(Field::of(8), value, 0, 0); });
    made = byValue[factor];
}

/// A product is linear in the factor too, so two short tables stand in for one of 10 MiB.
void makeMultiplier(std::uint16_t factor, WideMultiplier& made) {
    static const auto byLowByte = forEveryByte(wideMultiplierOf);
    static const auto byHighByte =
        forEveryByte([](Symbol value) { return wideMultiplierOf(static_cast<Symbol>(value << 8U)); });
    const WideMultiplier& low = byLowByte[factor & 0xFFU];
    const WideMultiplier& high = byHighByte[factor >> 8U];
    made = {sumOf(low.lowToLow, high.lowToLow), sumOf(low.highToLow, high.highToLow),
            sumOf(low.lowToHigh, high.lowToHigh), sumOf(low.highToHigh, high.highToHigh)};
}

void findMemberMultipliers(int dataCount, const Multiplier*& found) {
    found = memberTable<Multiplier, 8, kMostData>(dataCount);
}

void findMemberMultipliers(int dataCount, const WideMultiplier*& found) {
    found = memberTable<WideMultiplier, 16, kMostWideData>(dataCount);
}

} // namespace fivefold::kernels
