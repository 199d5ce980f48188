#include "core/codec/decoder.h"
#include "tests/codec/test_block.h"
#include "tests/support/test_registry.h"

using namespace fivefold;
using namespace fivefold::test;

class BlockDecoderTest : public QObject {
    Q_OBJECT

private slots:
    void repairsWhatTheSpanNames() {
        auto random = seededRandom();
        for (const int k : {1, 2, 8, 20, 254}) {
            BlockDecoder decoder(k);
            TestBlock block(random, k);
            for (int trial = 0; trial < 600; ++trial) {
                const int lostCount = trial % 5;
                const int wrongCount = lostCount == 4 ? 0 : static_cast<int>(random() % (4 - lostCount));
                const Damage damage = Damage::pick(random, k + 5, lostCount, wrongCount);
                // The second round takes the path that remembers the last block's members.
                for (int round = 0; round < 2; ++round) {
                    block.scramble(random, unite(damage.lost, damage.wrong));
                    const BlockResult result = decoder.decode(block.buffers(), kBlockSize, damage.lost);
                    QCOMPARE(result.verdict, wrongCount == 0 ? BlockVerdict::Clean : BlockVerdict::Located);
                    QCOMPARE(result.wrong, damage.wrong);
                    QVERIFY(block.members == block.written);
                }
            }
        }
    }

    /// The short cut for a block that follows a located one must never change an answer.
    void aVerdictDoesNotDependOnTheBlockBefore() {
        auto random = seededRandom();
        BlockDecoder seasoned(8);
        TestBlock block(random, 8, 300);
        for (int trial = 0; trial < 4000; ++trial) {
            const int lostCount = trial % 3;
            const Damage before = Damage::pick(random, 13, lostCount, 1 + static_cast<int>(random() % (3 - lostCount)));
            block.members = block.written;
            block.scramble(random, before.wrong);
            QCOMPARE(seasoned.decode(block.buffers(), block.length, before.lost).wrong, before.wrong);

            // Some of the same members, perhaps with one more; wrong all over, late in the block, or in proportion.
            const std::size_t from = std::array{0, 0, 5, 40}[random() % 4];
            const std::vector<std::uint8_t> shared = randomBytes(random, block.length);
            for (const int member : before.wrong) {
                const std::uint64_t kind = random() % 4;
                for (std::size_t byte = from; byte < block.length && kind != 0; ++byte) {
                    block.members[member][byte] ^= kind == 1 ? shared[byte] : random();
                }
            }
            block.members[random() % 13][299] ^= random() % 4 == 0 ? 1 : 0;
            TestBlock copy = block;
            const BlockResult result = seasoned.decode(block.buffers(), block.length, before.lost);
            const BlockResult fresh = BlockDecoder(8).decode(copy.buffers(), copy.length, before.lost);
            const auto fields = [](const BlockResult& of) {
                return std::tie(of.verdict, of.wrong, of.suspects, of.firedChecks, of.sampleByte, of.sampleSyndrome);
            };
            QVERIFY(fields(result) == fields(fresh));
            QVERIFY(block.members == copy.members);
        }
    }

    void rebuildsAnyLengthAndNoticesALiar() {
        auto random = seededRandom();
        BlockDecoder decoder(20);
        TestBlock block(random, 20, 3 * kBlockSize + 77);
        for (int trial = 0; trial < 200; ++trial) {
            const Damage damage = Damage::pick(random, 25, trial % 4, 1);
            block.scramble(random, damage.lost);
            QVERIFY(decoder.rebuild(block.buffers(), block.length, damage.lost));
            QVERIFY(block.members == block.written);
            block.members[damage.wrong[0]][random() % block.length] ^= 1 + random() % 255;
            QVERIFY(!decoder.rebuild(block.buffers(), block.length, damage.lost));
            block.members = block.written;
        }
    }

    void keepsTheGuaranteeForSparseAndProportionalDamage() {
        auto random = seededRandom();
        for (const int k : {1, 8, 254}) {
            BlockDecoder decoder(k);
            TestBlock block(random, k, 301);
            for (int trial = 0; trial < 3000; ++trial) {
                const int lostCount = trial % 3;
                const Damage damage = Damage::pick(random, k + 5, lostCount, lostCount == 0 ? 2 : 1);
                block.scramble(random, damage.lost);
                const std::size_t from = random() % 299;
                for (std::size_t byte = from; byte <= from + trial % 2; ++byte) {
                    for (const int member : damage.wrong) {
                        block.members[member][byte] ^= trial % 4 == 1 ? 0x55 : 1 + random() % 255;
                    }
                }
                const BlockResult result = decoder.decode(block.buffers(), block.length, damage.lost);
                QCOMPARE(result.wrong, damage.wrong);
                QCOMPARE(result.sampleByte, from);
                QVERIFY(block.members == block.written);
            }
        }
    }

    void repairsDamageScatteredOverEveryMember() {
        auto random = seededRandom();
        for (const MemberSet& lost : {MemberSet{}, MemberSet{3}, MemberSet{0, 9}}) {
            TestBlock block(random, 8);
            MemberSet wrong;
            for (int member = 0; member < 13; ++member) {
                block.members[member][100 * member + 7] ^= 0x10;
                if (!hasMember(lost, member)) {
                    wrong.push_back(member);
                }
            }
            const BlockResult result = BlockDecoder(8).decode(block.buffers(), kBlockSize, lost);
            QCOMPARE(result.verdict, BlockVerdict::Scattered);
            QCOMPARE(result.wrong, wrong);
            QVERIFY(block.members == block.written);
        }
    }

    void changesNothingPastAutomaticRepair() {
        auto random = seededRandom();
        int suspectsNamed = 0;
        for (const int k : {8, 20, 254}) {
            BlockDecoder decoder(k);
            TestBlock block(random, k);
            for (int trial = 0; trial < 600; ++trial) {
                const int lostCount = trial % 4;
                const Damage damage = Damage::pick(random, k + 5, lostCount, 4 + trial / 4 % 3 - lostCount);
                block.members = block.written;
                block.scramble(random, unite(damage.lost, damage.wrong));
                auto before = block.members;
                std::ranges::for_each(damage.lost, [&](int member) { std::ranges::fill(before[member], 0); });
                const BlockResult result = decoder.decode(block.buffers(), block.length, damage.lost);
                QVERIFY(!result.isReadable());
                QVERIFY(block.members == before);
                QVERIFY(result.wrong.empty());
                if (result.verdict == BlockVerdict::Suspects) {
                    QCOMPARE(result.suspects, damage.wrong);
                    QCOMPARE(decoder.assess(block.buffers(), block.length, damage.lost, damage.wrong),
                             SuspectFit::Unique);
                    ++suspectsNamed;
                }
            }
        }
        QVERIFY(suspectsNamed > 100);
    }

    void isNotFooledWhereSingleBytesAre() {
        auto random = seededRandom();
        TestBlock block(random, 254);
        block.scramble(random, {4, 90, 200});
        const Code code(Field::of(8), 254);
        int fooled = 0;
        for (std::size_t byte = 0; byte < kBlockSize; ++byte) {
            std::vector<Symbol> word;
            word.reserve(block.members.size());
            for (const auto& member : block.members) {
                word.push_back(member[byte]);
            }
            const auto errors = decodeSyndrome(code, code.syndrome(word));
            fooled += errors && !std::ranges::includes(MemberSet{4, 90, 200}, membersOf(*errors)) ? 1 : 0;
        }
        QCOMPARE_GT(fooled, 1800);
        QCOMPARE_LT(fooled, 2300);
        QCOMPARE(BlockDecoder(254).decode(block.buffers(), kBlockSize, {}).wrong, (MemberSet{4, 90, 200}));
        QVERIFY(block.members == block.written);
    }

    void reportsWhichChecksFire() {
        auto random = seededRandom();
        const auto fired = [&](const MemberSet& lost, const MemberSet& wrong) {
            TestBlock block(random, 8);
            block.scramble(random, unite(lost, wrong));
            return static_cast<int>(BlockDecoder(8).decode(block.buffers(), kBlockSize, lost).firedChecks);
        };
        QCOMPARE(fired({}, {0}), 0b01111);
        QCOMPARE(fired({}, {1}), 0b11111);
        QCOMPARE(fired({2}, {8}), 0b00001);
        QCOMPARE(fired({2}, {}), 0);
        QCOMPARE(fired({}, {8, 9, 10, 11, 12}), 0b11111);
    }

    void decidesFiveLostByRank() {
        auto random = seededRandom();
        BlockDecoder decoder(8);
        TestBlock block(random, 8, 200);
        int survived = 0;
        for (unsigned bits = 0; bits < 1U << 13; ++bits) {
            MemberSet lost;
            for (int member = 0; member < 13; ++member) {
                if ((bits >> member & 1U) != 0) {
                    lost.push_back(member);
                }
            }
            if (lost.size() != 5 && lost.size() != 6) {
                continue;
            }
            block.members = block.written;
            block.scramble(random, lost);
            const bool isReadable = decoder.decode(block.buffers(), block.length, lost).isReadable();
            QCOMPARE(isReadable, survivesLoss(8, lost));
            QCOMPARE(block.members == block.written, isReadable);
            survived += isReadable ? 1 : 0;
        }
        QCOMPARE(survived, 1034);
        QVERIFY(!survivesLoss(8, {0, 8, 9, 10, 11}));
    }

    void assessesSuspects() {
        auto random = seededRandom();
        BlockDecoder decoder(8);
        TestBlock block(random, 8);
        block.scramble(random, {3});
        const auto before = block.members;
        const auto assess = [&](const MemberSet& lost, const MemberSet& suspects) {
            return decoder.assess(block.buffers(), kBlockSize, lost, suspects);
        };
        QCOMPARE(assess({0, 1, 2}, {3}), SuspectFit::Ambiguous);
        QCOMPARE(assess({0, 1, 2}, {6}), SuspectFit::Ambiguous);
        QCOMPARE(assess({0, 1, 2}, {9}), SuspectFit::DoesNotFit);
        QCOMPARE(assess({0, 1, 2}, {3, 4}), SuspectFit::DoesNotFit);
        QCOMPARE(assess({0, 1}, {3}), SuspectFit::Unique);
        QCOMPARE(assess({0, 1}, {4}), SuspectFit::DoesNotFit);
        QCOMPARE(assess({0, 3}, {3}), SuspectFit::Unique);
        QVERIFY(block.members == before);
    }

    void narrowsCandidatesOverBlocks() {
        auto random = seededRandom();
        const MemberSet wrong{2, 11, 17};
        CandidateSearch search(40);
        QVERIFY(search.candidates(1000).empty());
        std::vector<std::size_t> counts;
        for (int round = 0; round < 3; ++round) {
            TestBlock block(random, 40);
            for (const int member : wrong) {
                block.members[member][5] ^= static_cast<std::uint8_t>(1 + member * (round + 1) + round * round * 40);
            }
            search.addBlock(block.buffers(), kBlockSize, {});
            const auto candidates = search.candidates(1000);
            QVERIFY(std::ranges::find(candidates, wrong) != candidates.end());
            QVERIFY(search.candidates(candidates.size() - 1).empty());
            counts.push_back(candidates.size());
        }
        QVERIFY(counts[0] > 10);
        QCOMPARE(counts[2], 1U);
    }

    void updatesParityAsEncodingWould() {
        auto random = seededRandom();
        TestBlock block(random, 200, 777);
        const BlockDecoder decoder(200);
        block.scramble(random, {180});
        const auto buffers = block.buffers();
        QVERIFY(!decoder.isClean(buffers, 777));
        decoder.updateParity(MemberBuffers(buffers).last(5), 180, block.written[180].data(), buffers[180], 777);
        QVERIFY(decoder.isClean(buffers, 777));
    }
};

FIVEFOLD_TEST(BlockDecoderTest)
#include "block_decoder_test.moc"
