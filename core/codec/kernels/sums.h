#pragma once

#include "core/codec/kernels/vectors.h"

// The sums that the loops take of one vector of each member. loops.h says what a vector is, and what this file must
// avoid.
namespace fivefold::kernels {

/// Asks for the bytes that follow a vector, since the CPU's own prefetcher cannot follow so many buffers at once.
template <class V>
void prefetchAfter(const std::uint8_t* bytes) {
    constexpr std::size_t kLineBytes = 64;
    constexpr std::size_t kDistanceBytes = 256;
#pragma GCC unroll 4
    for (std::size_t line = 0; line < V::kWidth / kLineBytes; ++line) {
        // As a number, since the address may lie past the end of the buffer.
        const std::uintptr_t address = reinterpret_cast<std::uintptr_t>(bytes) + kDistanceBytes + line * kLineBytes;
        __builtin_prefetch(reinterpret_cast<const void*>(address)); // NOLINT(performance-no-int-to-ptr)
    }
}

template <class V>
V loadNext(const std::uint8_t* from) {
    prefetchAfter<V>(from);
    return V::load(from);
}

template <class V>
void storeNext(const V& value, std::uint8_t* to) {
    prefetchAfter<V>(to);
    value.store(to);
}

/// The data members that are present, each with its multipliers.
template <class V, class Factor>
struct Terms {
    Terms(const std::uint8_t* const* data, int dataCount) : first(data[0]) {
        const Factor* table = nullptr;
        findMemberMultipliers(dataCount, table);
        for (int member = 1; member < dataCount; ++member) {
            if (data[member] != nullptr) {
                rest[restCount++] = {data[member], table + 3 * member};
            }
        }
    }

    template <class W, class Sums>
    void addRest(Sums& sums, std::size_t at) const {
        const Term* term = rest;
        const Term* const end = term + restCount;
        if constexpr (requires { requires V::kHasThreeWayXor; }) {
            for (; end - term >= 2; term += 2) {
                sums.addPair(loadNext<W>(term[0].bytes + at), term[0].by, loadNext<W>(term[1].bytes + at), term[1].by);
            }
        }
        for (; term != end; ++term) {
            sums.add(loadNext<W>(term->bytes + at), term->by);
        }
    }

    struct Term {
        const std::uint8_t* bytes;
        const Factor* by;
    };
    const std::uint8_t* first; ///< D1's locator is 1, so it needs no multiplication. Null where it is absent.
    int restCount = 0;
    Term rest[kMostData];
};

/// In GF(2^16) such a list would not fit on the stack, and a member costs so much that a test for null does not show.
template <class V>
struct Terms<V, WideMultiplier> {
    Terms(const std::uint8_t* const* members, int count) : first(members[0]), data(members), dataCount(count) {
        findMemberMultipliers(dataCount, table);
    }

    template <class W, class Sums>
    void addRest(Sums& sums, std::size_t at) const {
        for (int member = 1; member < dataCount; ++member) {
            if (data[member] != nullptr) {
                sums.add(loadNext<W>(data[member] + at), table + 3 * member);
            }
        }
    }

    const std::uint8_t* first;
    const std::uint8_t* const* data;
    int dataCount;
    const WideMultiplier* table = nullptr;
};

/// Up to five weighted sums of five inputs.
template <class V, class Factor>
struct WeightedSums {
    WeightedSums(const std::uint16_t* values, int sumCount) : weights(values) {
        for (int at = 0; at < 5 * sumCount; ++at) {
            if (weights[at] > 1) {
                makeMultiplier(weights[at], by[at]);
            }
        }
    }

    template <class W, class Input>
    [[nodiscard]] W sum(int which, Input input) const {
        W total{};
#pragma GCC unroll 5
        for (int row = 0; row < 5; ++row) {
            if (const int at = 5 * which + row; weights[at] == 1) {
                total = total ^ input(row);
            } else if (weights[at] != 0) {
                total = total ^ input(row).times(by[at]);
            }
        }
        return total;
    }

    const std::uint16_t* weights;
    Factor by[25];
};

/// P1..P4 of one vector of each data member. P5 is P2 + P3, so it needs no sum of its own.
template <class V>
struct ParitySums {
    V p1{};
    V p2{};
    V p3{};
    V p4{};

    void add(const V& x, const auto* by) {
        p1 = p1 ^ x;
        p2 = p2 ^ x.times(by[0]);
        p3 = p3 ^ x.times(by[1]);
        p4 = p4 ^ x.times(by[2]);
    }

    /// Each line is one instruction where there is a three-way XOR.
    void addPair(const V& x, const auto* xBy, const V& y, const auto* yBy) {
        p1 = p1 ^ x ^ y;
        p2 = p2 ^ x.times(xBy[0]) ^ y.times(yBy[0]);
        p3 = p3 ^ x.times(xBy[1]) ^ y.times(yBy[1]);
        p4 = p4 ^ x.times(xBy[2]) ^ y.times(yBy[2]);
    }

    static ParitySums of(const auto& terms, std::size_t at) {
        const V first = terms.first != nullptr ? loadNext<V>(terms.first + at) : V{};
        ParitySums sums{first, first, first, first};
        terms.template addRest<V>(sums, at);
        return sums;
    }

    /// Calls use(row, sum) for each of the five.
    template <class Use>
    void forEachRow(Use use) const {
        use(0, p1);
        use(1, p2);
        use(2, p3);
        use(3, p4);
        use(4, p2 ^ p3);
    }

    /// The same with the five syndromes. A parity member that is absent counts as zeros.
    template <class Use>
    void forEachSyndrome(const std::uint8_t* const* parity, std::size_t at, Use use) const {
        forEachRow([&](int row, const V& sum) {
            use(row, parity[row] != nullptr ? sum ^ loadNext<V>(parity[row] + at) : sum);
        });
    }
};

} // namespace fivefold::kernels
