#pragma once

#include "core/codec/kernels/sums.h"

// Every loop, written once over a vector type V. A V has:
//   kWidth, load(p), store(p), operator^, operator|, isZero(), and times(Multiplier), and is zero when
//   value-initialised. Planes<V> makes one for GF(2^16) from it.
// It sets kHasThreeWayXor where that is one instruction; elsewhere, pairing members only runs out of registers.
//
// Each file that includes this declares its V in an unnamed namespace. Everything here is a template over V and
// calls nothing from the standard library, so no code is shared between files built for different instruction sets.
namespace fivefold::kernels {

/// `One` is a vector of one symbol.
template <class V, class One = ByteVector<V>>
struct Loops {
    using Factor = typename One::Factor;

    /// Calls body(zero vector, offset) over whole vectors, then over the symbols left, for as long as it returns true.
    template <class Body>
    static bool sweepWhile(std::size_t length, Body body) {
        std::size_t at = 0;
        for (; at + V::kWidth <= length; at += V::kWidth) {
            if (!body(V{}, at)) {
                return false;
            }
        }
        for (; at < length; at += One::kWidth) {
            if (!body(One{}, at)) {
                return false;
            }
        }
        return true;
    }

    template <class Body>
    static void sweep(std::size_t length, Body body) {
        sweepWhile(length, [&](auto zero, std::size_t at) { return body(zero, at), true; });
    }

    [[gnu::flatten]] static void encode(const std::uint8_t* const* data, int dataCount, std::uint8_t* const* parity,
                                        std::size_t length) {
        const Terms<V, Factor> terms(data, dataCount);
        sweep(length, [&]<class W>(W, std::size_t at) {
            ParitySums<W>::of(terms, at).forEachRow([&](int row, const W& sum) { storeNext(sum, parity[row] + at); });
        });
    }

    [[gnu::flatten]] static bool check(const std::uint8_t* const* members, int dataCount, std::size_t length) {
        const Terms<V, Factor> terms(members, dataCount);
        return sweepWhile(length, [&]<class W>(W any, std::size_t at) {
            ParitySums<W>::of(terms, at).forEachSyndrome(members + dataCount, at,
                                                         [&](int, const W& syndrome) { any = any | syndrome; });
            return any.isZero();
        });
    }

    [[gnu::flatten]] static void syndromes(const std::uint8_t* const* members, int dataCount, std::uint8_t* const* out,
                                           std::size_t length) {
        const Terms<V, Factor> terms(members, dataCount);
        sweep(length, [&]<class W>(W, std::size_t at) {
            ParitySums<W>::of(terms, at).forEachSyndrome(
                members + dataCount, at, [&](int row, const W& syndrome) { syndrome.store(out[row] + at); });
        });
    }

    [[gnu::flatten]] static bool rebuild(const std::uint8_t* const* members, int dataCount,
                                         const std::uint16_t* weights, std::uint8_t* const* out, int outCount,
                                         std::size_t length) {
        const WeightedSums<V, Factor> sums(weights, 5);
        const Terms<V, Factor> terms(members, dataCount);
        return sweepWhile(length, [&]<class W>(W any, std::size_t at) {
            W syndromes[5];
            ParitySums<W>::of(terms, at).forEachSyndrome(members + dataCount, at,
                                                         [&](int row, const W& value) { syndromes[row] = value; });
            for (int sum = 0; sum < 5; ++sum) {
                const W value = sums.template sum<W>(sum, [&](int row) { return syndromes[row]; });
                if (sum < outCount) {
                    storeNext(value, out[sum] + at);
                } else {
                    any = any | value;
                }
            }
            return any.isZero();
        });
    }

    [[gnu::flatten]] static void update(int dataMember, const std::uint8_t* before, const std::uint8_t* after,
                                        std::uint8_t* const* parity, std::size_t length) {
        const Factor* by = nullptr;
        findMemberMultipliers(dataMember + 1, by);
        by += 3 * dataMember;
        sweep(length, [&]<class W>(W, std::size_t at) {
            ParitySums<W> change;
            change.add(W::load(before + at) ^ W::load(after + at), by);
            change.forEachRow(
                [&](int row, const W& sum) { (sum ^ W::load(parity[row] + at)).store(parity[row] + at); });
        });
    }

    [[gnu::flatten]] static void combine(const std::uint8_t* const* inputs, const std::uint16_t* weights,
                                         std::uint8_t* target, bool add, std::size_t length) {
        const WeightedSums<V, Factor> sums(weights, 1);
        sweep(length, [&]<class W>(W, std::size_t at) {
            const W sum = sums.template sum<W>(0, [&](int row) { return W::load(inputs[row] + at); });
            (add ? sum ^ W::load(target + at) : sum).store(target + at);
        });
    }

    [[gnu::flatten]] static std::size_t firstNonZero(const std::uint8_t* const* inputs, const std::uint16_t* weights,
                                                     int sumCount, std::size_t from, std::size_t end) {
        const WeightedSums<V, Factor> sums(weights, sumCount);
        const auto vanishes = [&]<class W>(W any, std::size_t at) {
            for (int sum = 0; sum < sumCount; ++sum) {
                any = any | sums.template sum<W>(sum, [&](int row) { return W::load(inputs[row] + at); });
            }
            return any.isZero();
        };
        while (from + V::kWidth <= end && vanishes(V{}, from)) {
            from += V::kWidth;
        }
        while (from < end && vanishes(One{}, from)) {
            from += One::kWidth;
        }
        return from;
    }

    static constexpr KernelSet named(const char* name) {
        return {name, encode, check, syndromes, rebuild, update, combine, firstNonZero};
    }
};

template <class V>
using WideLoops = Loops<V, Planes<ByteVector<V>>>;

} // namespace fivefold::kernels
