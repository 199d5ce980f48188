#include "core/codec/code.h"
#include "tests/codec/kernel_check.h"
#include "tests/codec/test_block.h"
#include "tests/support/test_registry.h"

#include <isa-l.h>

using namespace fivefold;
using namespace fivefold::test;

class KernelsTest : public QObject {
    Q_OBJECT

private slots:
    void everyKernelMatchesTheScalarOne() {
        for (const auto* set = kernels::supported(); *set != &kernels::kScalar; ++set) {
            qInfo("%s", (*set)->name);
            QCOMPARE(firstKernelMismatch(**set), "");
        }
        for (const auto* set = kernels::supported(16); *set != &kernels::kScalarWide; ++set) {
            QCOMPARE(firstKernelMismatch(**set, 16), "");
        }
    }

    /// By the definition of GF2P8AFFINEQB, so that the matrices are checked on a CPU without it too.
    void theBitMatricesMultiply() {
        const auto affine = [](const kernels::Multiplier& by, unsigned byte) {
            unsigned result = 0;
            for (unsigned bit = 0; bit < 8; ++bit) {
                result |= (std::popcount(by.matrix >> 8 * (7 - bit) & byte & 0xFFU) & 1U) << bit;
            }
            return result;
        };
        auto random = seededRandom();
        for (int trial = 0; trial < 5000; ++trial) {
            const auto factor = static_cast<Symbol>(random());
            const auto value = static_cast<Symbol>(random());
            kernels::WideMultiplier by{};
            kernels::makeMultiplier(factor, by);
            const unsigned low = affine(by.lowToLow, value) ^ affine(by.highToLow, value >> 8U);
            const unsigned high = affine(by.lowToHigh, value) ^ affine(by.highToHigh, value >> 8U);
            QCOMPARE(low | high << 8U, unsigned{Field::of(16).multiply(factor, value)});
        }
    }

    void theComparisonCatchesAFaultyKernel() {
        kernels::KernelSet faulty = kernels::kPortable;
        faulty.check = [](const std::uint8_t* const* members, int dataCount, std::size_t length) {
            return kernels::kPortable.check(members, dataCount, length / 8 * 8);
        };
        QVERIFY(!firstKernelMismatch(faulty).empty());
    }

    void theScalarKernelMatchesTheField() {
        auto random = seededRandom();
        TestBlock block(random, 254, 64);
        block.scramble(random, {254, 255, 256, 257, 258});
        const auto buffers = block.buffers();
        kernels::kScalar.encode(buffers.data(), 254, &buffers[254], 64);
        for (std::size_t byte = 0; byte < 64; ++byte) {
            std::vector<Symbol> word(buffers.size());
            std::ranges::transform(buffers, word.begin(), [&](const std::uint8_t* buffer) { return buffer[byte]; });
            QCOMPARE(Code(Field::of(8), 254).syndrome(word), CheckVector{});
        }
    }

    void allFiveMatchIsal() {
        auto random = seededRandom();
        for (const int k : {1, 8, 20, 170, 171, 254}) {
            std::vector<std::uint8_t> matrix(5 * k);
            std::uint8_t a = 1;
            for (int member = 0; member < k; ++member, a = gf_mul(a, member == 170 ? 4 : 2)) {
                const std::uint8_t square = gf_mul(a, a);
                const std::array<int, 5> column{1, a, square, gf_mul(square, a), square ^ a};
                for (int row = 0; row < 5; ++row) {
                    matrix[row * k + member] = column[row];
                }
            }
            std::vector<std::uint8_t> tables(32 * matrix.size());
            ec_init_tables(k, 5, matrix.data(), tables.data());
            TestBlock block(random, k);
            block.scramble(random, {k, k + 1, k + 2, k + 3, k + 4});
            auto buffers = block.buffers();
            ec_encode_data(kBlockSize, k, 5, tables.data(), buffers.data(), &buffers[k]);
            QVERIFY(block.members == block.written);
        }
    }

    void theFirstTwoAreThoseOfRaid6() {
        struct alignas(64) Aligned {
            std::array<std::uint8_t, kBlockSize> bytes;
        };
        auto random = seededRandom();
        for (const int k : {2, 8, 170, 171}) {
            const TestBlock block(random, k);
            std::vector<Aligned> copies(k + 2);
            std::vector<void*> pointers;
            for (int member = 0; member < k + 2; ++member) {
                std::copy_n(block.members[member].begin(), member < k ? kBlockSize : 0, copies[member].bytes.begin());
                pointers.push_back(copies[member].bytes.data());
            }
            QCOMPARE(pq_gen(k + 2, kBlockSize, pointers.data()), 0);
            QVERIFY(std::ranges::equal(copies[k].bytes, block.members[k]));
            QCOMPARE(std::ranges::equal(copies[k + 1].bytes, block.members[k + 1]), k <= 170);
        }
    }
};

FIVEFOLD_TEST(KernelsTest)
#include "kernels_test.moc"
