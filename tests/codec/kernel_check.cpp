#include "tests/codec/kernel_check.h"

#include <algorithm>
#include <array>
#include <random>
#include <vector>

namespace fivefold::test {
namespace {

constexpr std::size_t kLongestRun = 2 * 256 + 9;
constexpr std::size_t kRowBytes = 640; ///< Room for the run at any alignment, with guard bytes after it.

struct KernelCase {
    int dataCount;
    std::size_t length;
    std::size_t alignment;
    std::size_t symbolBytes;
};

/// Runs every loop in turn, and returns all that they said and left in memory, guard bytes included.
std::vector<std::uint8_t> runEveryLoop(const kernels::KernelSet& set, const KernelCase& test,
                                       const std::vector<std::uint8_t>& noise) {
    const auto [k, length, alignment, symbolBytes] = test;
    std::vector<std::uint8_t> memory(noise.begin(), noise.begin() + static_cast<std::ptrdiff_t>((k + 12) * kRowBytes));
    std::vector<std::uint8_t*> rows;
    rows.reserve(k + 12);
    for (int row = 0; row < k + 12; ++row) {
        rows.push_back(&memory[row * kRowBytes + (alignment + 5 * row) % 64]);
    }
    std::uint8_t* const* parity = &rows[k];
    std::uint8_t* const* syndromes = &rows[k + 5];
    const std::size_t pick = length * 31 + alignment;
    std::array<std::uint16_t, 25> weights{};
    for (std::size_t at = 0; at < weights.size() * symbolBytes; ++at) {
        weights[at % 25] = static_cast<std::uint16_t>(weights[at % 25] << 8U | noise[pick % 997 + at]);
    }
    weights[pick % 5] = 0;
    weights[pick % 7] = 1;

    std::vector<std::size_t> said;
    set.encode(rows.data(), k, parity, length);
    said.push_back(set.check(rows.data(), k, length) ? 1 : 0);
    rows[pick % (k + 5)][pick % (length + 1)] ^= 1 + pick % 255;
    said.push_back(set.check(rows.data(), k, length) ? 1 : 0);
    set.syndromes(rows.data(), k, syndromes, length);
    for (const std::size_t from : {std::size_t{0}, std::min(alignment / symbolBytes * symbolBytes, length)}) {
        said.push_back(set.firstNonZero(syndromes, weights.data(), static_cast<int>(1 + pick % 5), from, length));
    }
    // First with all five sums as checks, then with all five stored and one member absent.
    std::vector<const std::uint8_t*> present(rows.begin(), rows.end());
    for (const int outCount : {0, 5}) {
        said.push_back(set.rebuild(present.data(), k, weights.data(), syndromes, outCount, length) ? 1 : 0);
        present[pick / 7 % (k + 5)] = nullptr;
    }
    set.update(static_cast<int>(pick % k), rows[k + 10], rows[k + 11], parity, length);
    set.combine(parity, weights.data(), rows[k + 10], false, length);
    set.combine(parity, &weights[5], rows[k + 11], true, length);
    for (const std::size_t answer : said) {
        memory.insert(memory.end(), {static_cast<std::uint8_t>(answer), static_cast<std::uint8_t>(answer >> 8U)});
    }
    return memory;
}

} // namespace

std::string firstKernelMismatch(const kernels::KernelSet& set, int fieldBits) {
    const std::size_t symbolBytes = fieldBits / 8;
    const int mostData = fieldBits == 8 ? kernels::kMostData : 300;
    const kernels::KernelSet& scalar = fieldBits == 8 ? kernels::kScalar : kernels::kScalarWide;
    std::vector<std::uint8_t> noise((mostData + 12) * kRowBytes);
    std::ranges::generate(noise, [random = std::mt19937(1)]() mutable { return static_cast<std::uint8_t>(random()); });
    for (std::size_t length = 0; length <= kLongestRun; length += symbolBytes) {
        // The other buffers are offset from the first, so each length still meets every alignment.
        for (std::size_t alignment = length % 4; alignment < 64; alignment += 4) {
            const int k = alignment == length % 64 ? mostData : static_cast<int>(1 + (length + alignment) % 6);
            const KernelCase test{k, length, alignment, symbolBytes};
            if (runEveryLoop(set, test, noise) != runEveryLoop(scalar, test, noise)) {
                return std::string(set.name) + " differs at k = " + std::to_string(k) + ", length " +
                       std::to_string(length) + ", alignment " + std::to_string(alignment);
            }
        }
    }
    return {};
}

} // namespace fivefold::test
