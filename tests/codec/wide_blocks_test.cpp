#include "core/codec/decoder.h"
#include "core/codec/word.h"
#include "tests/codec/test_block.h"
#include "tests/support/test_registry.h"

using namespace fivefold;
using namespace fivefold::test;

/// Whole blocks in GF(2^16).
class WideBlocksTest : public QObject {
    Q_OBJECT

    static std::vector<std::uint16_t> wordAt(const TestBlock& block, std::size_t byte) {
        std::vector<std::uint16_t> word;
        word.reserve(block.members.size());
        for (const auto& member : block.members) {
            word.push_back(static_cast<std::uint16_t>(member[byte] | member[byte + 1] << 8U));
        }
        return word;
    }

private slots:
    /// The widest is past the locator that is skipped.
    void everySymbolIsThatOfASingleWord() {
        auto random = seededRandom();
        for (const int k : {1, 8, 255, 1024, 65534}) {
            const TestBlock block(random, k, 70, 16);
            for (const std::size_t byte : {0, 2, 30, 32, 62, 64, 68}) {
                const std::vector<std::uint16_t> word = wordAt(block, byte);
                QVERIFY(encodeWord(std::span(word).first(k), 16) == word);
            }
        }
    }

    void givesTheSameVerdicts() {
        auto random = seededRandom();
        for (const auto& [k, trials] : {std::pair(2, 200), std::pair(300, 200), std::pair(65534, 10)}) {
            BlockDecoder decoder(k, 16);
            TestBlock block(random, k, 72, 16);
            for (int trial = 0; trial < trials; ++trial) {
                const int lostCount = trial % 4;
                const Damage damage = Damage::pick(random, k + 5, lostCount, trial / 4 % (6 - lostCount));
                const auto harm = static_cast<int>(damage.lost.size() + damage.wrong.size());
                // The second round takes the path that remembers the last block's members.
                for (int round = 0; round < 2; ++round) {
                    block.scramble(random, unite(damage.lost, damage.wrong));
                    const BlockResult result = decoder.decode(block.buffers(), block.length, damage.lost);
                    QCOMPARE(result.isReadable(), harm < 4);
                    if (harm < 4) {
                        QCOMPARE(result.wrong, damage.wrong);
                        QVERIFY(block.members == block.written);
                    } else if (result.verdict == BlockVerdict::Suspects) {
                        QCOMPARE(result.suspects, damage.wrong);
                    }
                }
                block.members = block.written;
            }
        }
    }

    void repairsScatteredDamageInEitherByte() {
        auto random = seededRandom();
        TestBlock block(random, 400, kBlockSize, 16);
        MemberSet wrong;
        for (int member = 1; member < 405; ++member) {
            block.members[member][9 * member] ^= 0x80;
            wrong.push_back(member);
        }
        const BlockResult result = BlockDecoder(400, 16).decode(block.buffers(), kBlockSize, {0});
        QCOMPARE(result.verdict, BlockVerdict::Scattered);
        QCOMPARE(result.wrong, wrong);
        QCOMPARE(result.sampleByte, 8U);
        QVERIFY(block.members == block.written);
    }

    void rebuildsAndUpdatesAnyEvenLength() {
        auto random = seededRandom();
        BlockDecoder decoder(700, 16);
        TestBlock block(random, 700, kBlockSize + 78, 16);
        const MemberSet lost{0, 300, 699, 702};
        block.scramble(random, lost);
        QVERIFY(decoder.rebuild(block.buffers(), block.length, lost));
        QVERIFY(block.members == block.written);
        block.scramble(random, {650});
        const auto buffers = block.buffers();
        QVERIFY(!decoder.isClean(buffers, block.length));
        decoder.updateParity(MemberBuffers(buffers).last(5), 650, block.written[650].data(), buffers[650],
                             block.length);
        QVERIFY(decoder.isClean(buffers, block.length));
        QVERIFY_THROWS_EXCEPTION(std::length_error, decoder.encode(buffers, 77));
        QVERIFY_THROWS_EXCEPTION(std::length_error, decoder.decode(buffers, 77, {}));
        QVERIFY_THROWS_EXCEPTION(std::out_of_range, BlockDecoder(65535, 16));
        QVERIFY_THROWS_EXCEPTION(std::out_of_range, BlockDecoder(8, 12));
    }

    /// With D1 and D2 lost and D3 and D4 wrong, only the ratio of the two errors matters, so all can be tried. The
    /// counts are those in docs/code.md.
    void isFooledFarLessOftenPastTheBound() {
        const auto fooledRatios = [](int k, int fieldBits) {
            const std::size_t symbolBytes = fieldBits / 8;
            BlockDecoder decoder(k, fieldBits);
            std::vector<std::uint8_t> storage((k + 5) * symbolBytes);
            std::vector<std::uint8_t*> members;
            for (std::size_t at = 0; at < storage.size(); at += symbolBytes) {
                members.push_back(&storage[at]);
            }
            int fooled = 0;
            for (unsigned error = 1; error < 1U << fieldBits; ++error) {
                std::ranges::fill(storage, 0);
                members[2][0] = 1;
                members[3][symbolBytes - 1] = static_cast<std::uint8_t>(error >> 8U);
                members[3][0] = static_cast<std::uint8_t>(error);
                fooled += decoder.decode(members, symbolBytes, {0, 1}).isReadable() ? 1 : 0;
            }
            return fooled;
        };
        // Each other data member explains one ratio, and so do P1 and P4.
        for (const int k : {8, 254}) {
            QCOMPARE(fooledRatios(k, 8), k - 2);
            QCOMPARE(fooledRatios(k, 16), k - 2);
        }
    }

    /// D1, D2 and D3 are wrong. Each pair whose columns depend on theirs explains one of the (2^m - 1)² ratios.
    void threeWrongPassForTwoFarLessOften() {
        const auto dependentPairs = [](int k, int fieldBits) {
            int count = 0;
            for (int first = 3; first < k + 5; ++first) {
                for (int second = first + 1; second < k + 5; ++second) {
                    count += survivesLoss(k, {0, 1, 2, first, second}, fieldBits) ? 0 : 1;
                }
            }
            return count;
        };
        const Code code(Field::of(8), 254);
        int fooled = 0;
        for (Symbol second = 1; second < 256; ++second) {
            for (Symbol third = 1; third < 256; ++third) {
                fooled += decodeSyndrome(code, code.syndromeOf({{0, 1}, {1, second}, {2, third}})) ? 1 : 0;
            }
        }
        QCOMPARE(dependentPairs(254, 8), fooled);
        // All pairs of the other data members, P1 and P4.
        QCOMPARE(fooled, 253 * 252 / 2);
        QCOMPARE(dependentPairs(254, 16), fooled);
    }
};

FIVEFOLD_TEST(WideBlocksTest)
#include "wide_blocks_test.moc"
