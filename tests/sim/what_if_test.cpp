#include "core/sim/comparison.h"
#include "tests/codec/test_block.h"
#include "tests/support/test_registry.h"

using namespace fivefold;
using namespace fivefold::test;

class WhatIfTest : public QObject {
    Q_OBJECT

private slots:
    void predictsWhatReallyHappens() {
        auto random = seededRandom();
        std::array<int, 5> seen{};
        for (int trial = 0; trial < 1500; ++trial) {
            const int k = std::array{2, 3, 8, 8, 20}[trial % 5];
            const int lostCount = static_cast<int>(random() % 7);
            const Damage damage = Damage::pick(random, k + 5, lostCount, static_cast<int>(random() % (7 - lostCount)));
            const ComparisonSetup setup{k, {damage.lost, damage.wrong}, random(), 256};
            const auto bytes = randomBytes(random, k * 256);
            for (const Scheme scheme : {Scheme::Raid5, Scheme::Raid6, Scheme::Fivefold, Scheme::Checksummed}) {
                const Fate fate = analyse(scheme, k, setup.faults).fate;
                const SchemeReading back = storeAndRead(scheme, bytes, setup);
                QCOMPARE(back.refusedStripes + back.corruptedPieces == 0, survives(fate));
                QCOMPARE(back.corruptedPieces > 0, fate == Fate::SilentlyCorrupted);
                QVERIFY(back.bytes == bytes || !survives(fate));
                ++seen[static_cast<std::size_t>(fate)];
            }
        }
        QVERIFY(std::ranges::min(seen) > 10);
    }

    void oneLostAndOneLyingDefeatsRaid6Only() {
        auto random = seededRandom();
        const auto bytes = randomBytes(random, 100'001);
        const ComparisonSetup setup{.faults = {{2}, {5}}, .pieceBytes = 1000};
        QVERIFY(storeAndRead(Scheme::Raid5, bytes, setup).corruptedPieces > 0);
        const SchemeReading raid6 = storeAndRead(Scheme::Raid6, bytes, setup);
        QCOMPARE(raid6.pieces.size(), 101U);
        QCOMPARE(raid6.pieces[2], PieceState::Unreadable);
        QCOMPARE(raid6.pieces[3], PieceState::Intact);
        const SchemeReading ours = storeAndRead(Scheme::Fivefold, bytes, setup);
        QVERIFY(ours.bytes == bytes);
        QCOMPARE(ours.pieces[5], PieceState::Recovered);
        QCOMPARE(ours.blamed, MemberSet{5});
    }

    void checksumsMakeALiarCostOne() {
        auto random = seededRandom();
        const auto bytes = randomBytes(random, 8000);
        const ComparisonSetup fourLiars{.faults = {{}, {0, 3, 8, 11}}, .pieceBytes = 1000};
        QCOMPARE(storeAndRead(Scheme::Fivefold, bytes, fourLiars).refusedStripes, 1U);
        const SchemeReading ours = storeAndRead(Scheme::Checksummed, bytes, fourLiars);
        QVERIFY(ours.bytes == bytes);
        QCOMPARE(ours.blamed, fourLiars.faults.lying);
        QCOMPARE(analyse(Scheme::Checksummed, 8, {{2}, {5}}).furtherLosses, 2);

        const ComparisonSetup past{.faults = {{0, 1, 2, 3}, {4}}, .pieceBytes = 1000};
        QCOMPARE_GT(storeAndRead(Scheme::Fivefold, bytes, past).corruptedPieces, 0U);
        const SchemeReading refused = storeAndRead(Scheme::Checksummed, bytes, past);
        QCOMPARE(refused.corruptedPieces, 0U);
        QCOMPARE(refused.unreadablePieces, 5U);
    }

    void raid6LocatesOneLiarWhenWhole() {
        auto random = seededRandom();
        const auto bytes = randomBytes(random, 254 * 300);
        for (const int liar : {0, 170, 253, 254, 255}) {
            const SchemeReading back = storeAndRead(Scheme::Raid6, bytes, {254, {{}, {liar}}, 1, 300});
            QVERIFY(back.bytes == bytes);
            QCOMPARE(back.blamed, MemberSet{liar});
        }
    }

    void saysWhatIsLeft() {
        const WhatIf healthy = analyse(Scheme::Fivefold, 8, {});
        QCOMPARE(healthy.furtherLosses, 4);
        QVERIFY(healthy.fatalNext.empty());

        const WhatIf fourData = analyse(Scheme::Fivefold, 8, {{0, 1, 2, 3}, {}});
        QCOMPARE(fourData.fatalNext, (MemberSet{4, 5, 6, 7, 8, 11}));

        const WhatIf mixed = analyse(Scheme::Fivefold, 8, {{2}, {5, 2}});
        QCOMPARE(mixed.spent, 3);
        QCOMPARE(mixed.furtherLosses, 1);

        QVERIFY(!mixed.mayBeLucky);

        // Two liars use all four units, although this damage would survive the loss of any one member more.
        const WhatIf twoLiars = analyse(Scheme::Fivefold, 8, {{}, {2, 5}});
        QCOMPARE(twoLiars.spent, 4);
        QCOMPARE(twoLiars.furtherLosses, 0);
        QVERIFY(twoLiars.mayBeLucky);
        QCOMPARE(fourData.furtherLosses, 0);
        QVERIFY(fourData.mayBeLucky);

        const WhatIf raid6 = analyse(Scheme::Raid6, 3, {{0, 1, 7}, {}});
        QVERIFY(!raid6.mayBeLucky);
        QCOMPARE(raid6.faults.lost, (MemberSet{0, 1}));
        QCOMPARE(raid6.fatalNext, (MemberSet{2, 3, 4}));
    }
};

FIVEFOLD_TEST(WhatIfTest)
#include "what_if_test.moc"
