// Wrong and unreadable blocks: what is corrected, and what is refused.
#include "tests/array/filled_array.h"

using namespace fivefold;
using namespace fivefold::test;

class HealingTest : public QObject {
    Q_OBJECT

    using Counts = std::map<Role, std::uint64_t>;

private slots:
    void scrubRestoresEveryMember() {
        FilledArray test;
        test.corrupt(d(3), {8, 12});
        const JobReport report = test.scrub();
        QCOMPARE(report.blocksChecked, 400);
        QCOMPARE(report.blocksRepaired, 4);
        QVERIFY(report.wrong == (Counts{{d(3), 4}}));
        QVERIFY(test.isAsFilled());
    }

    void checkNamesTwoMembersAndChangesNothing() {
        FilledArray test;
        test.corrupt(d(2), {20, 23});
        test.corrupt(p(4), {22, 24});
        const std::uint64_t written = test.bytesWritten();
        const JobReport report = test.scrub({.repair = false});
        test.rig.close();

        QCOMPARE(test.bytesWritten(), written);
        QCOMPARE(report.blocksRepaired, 0);
        QVERIFY(report.wrong == (Counts{{d(2), 3}, {p(4), 2}}));
        QCOMPARE(report.damage.size(), 3);
        QCOMPARE(report.damage[0].blocks, (Range{20, 22}));
        QCOMPARE(report.damage[0].wrong, std::vector{d(2)});
        QCOMPARE(report.damage[1].blocks, (Range{22, 23}));
        QCOMPARE(report.damage[1].wrong, (std::vector{d(2), p(4)}));
    }

    void readCorrectsAndHeals() {
        FilledArray test;
        test.corrupt(d(1), {0, 400});
        test.corrupt(p(5), {100, 300});
        test.corrupt(d(6), {200, 210});
        QVERIFY(test.rig.verifyAll());
        QVERIFY(test.isAsFilled());
        QCOMPARE(test.member(d(6)).counters.wrongBlocks, 10);
        QCOMPARE(test.array().status().blocks.corrected, 400);
    }

    void readOnlyOpenCorrectsWithoutWriting() {
        FilledArray test;
        test.corrupt(d(1), {0, 40});
        test.reopen({.readOnly = true});
        const std::uint64_t written = test.bytesWritten();
        QVERIFY(test.rig.verifyAll());
        QVERIFY_FAILS(test.array().write(0, test.rig.noise(1)), ErrorCode::ReadOnly, "read-only");
        QVERIFY_FAILS(test.array().scrub({}, test.control), ErrorCode::ReadOnly, "read-only");
        QVERIFY_FAILS(test.array().setOffline(d(1)), ErrorCode::ReadOnly, "read-only");
        test.rig.close();
        QCOMPARE(test.bytesWritten(), written);
    }

    void partialWriteDoesNotFoldDamageIntoParity() {
        FilledArray test;
        test.corrupt(d(2), {0, 4});
        test.rig.write(4 * kChunk + 512, 512);
        test.reopen();
        test.unplug({d(2), d(5), p(1), p(2)});
        QVERIFY(test.rig.verifyAll());
    }

    void liarIsNamedWhileTwoAreReplaced() {
        FilledArray test;
        test.corrupt(d(5), {50, 150});
        test.unplug({d(1), p(2)});
        test.replace(d(1));
        test.replace(p(2));
        const JobReport report = test.rebuild();
        QVERIFY(report.wrong == (Counts{{d(5), 100}}));
        QVERIFY(report.rebuilt == (std::vector{d(1), p(2)}));
        QVERIFY(test.isAsFilled());
        QCOMPARE(test.array().status().state, ArrayState::Healthy);
    }

    void rebuildPassesBadSectorsOnTwoSurvivors() {
        FilledArray test;
        test.unplug({d(1)});
        test.replace(d(1));
        test.bay(d(2)).drive->makeUnreadable(test.geometry.memberOffset(10), 3 * kBlockSize);
        test.bay(p(1)).drive->makeUnreadable(test.geometry.memberOffset(12), 512);
        std::vector<Damage> logged;
        test.rig.damageHandler = [&](const Damage& damage) { logged.push_back(damage); };

        QVERIFY(test.rebuild().unreadable == (Counts{{d(2), 3}, {p(1), 1}}));
        QCOMPARE(logged.size(), 2);
        QCOMPARE(logged[0].blocks, (Range{10, 12}));
        QCOMPARE(logged[0].unreadable, std::vector{d(2)});
        QCOMPARE(test.array().status().state, ArrayState::Healthy);
        QVERIFY(test.isAsFilled());
        QVERIFY(test.scrub().unreadable.empty());
    }

    void uncorrectableBlockFailsAloneAndIsLeftUntouched() {
        FilledArray test;
        for (const Role role : {d(1), d(2), d(3), d(4), p(1)}) {
            test.corrupt(role, {5, 6});
        }
        const std::uint64_t written = test.bytesWritten();
        std::vector<std::uint8_t> stripe(kStripe);
        const Status status = test.array().read(kStripe, stripe);
        QVERIFY_FAILS(status, ErrorCode::Uncorrectable, "offset 102400");
        QCOMPARE(status.error().offset, kStripe + kBlockSize);
        QVERIFY(!test.rig.model().check(kStripe, ConstBytes(stripe).first(kBlockSize), false));
        QVERIFY(test.rig.verify({kStripe + 2 * kBlockSize, kStripe + kChunk + kBlockSize}));
        QVERIFY(test.rig.verify({2 * kStripe, kStripes * kStripe}));
        QCOMPARE(test.bytesWritten(), written);

        const auto damaged = test.dataArea(test.bay(d(1)));
        QCOMPARE(test.scrub().blocksUncorrectable, 1);
        QVERIFY(test.dataArea(test.bay(d(1))) == damaged);
        test.reopen();
        QCOMPARE(test.array().status().scrub.lastUncorrectable, 1);
    }

    void drillComparesWithWhatTheMembersHold() {
        FilledArray test;
        const std::uint64_t written = test.bytesWritten();
        Result<DrillReport> report = test.array().drill({d(1), d(2), p(1), p(3)}, test.control);
        QVERIFY(report->passed());
        QCOMPARE(report->blocksChecked, 400);
        QVERIFY(!test.array().drill({d(1), d(2), d(3), d(4), d(5)}, test.control)->lossIsSurvivable);

        // With four data members gone, nothing would notice that a fifth is wrong. Only the comparison does.
        test.corrupt(d(6), {7, 10});
        report = test.array().drill({d(1), d(2), d(3), d(4)}, test.control);
        QVERIFY(report->lossIsSurvivable);
        QVERIFY(!report->passed());
        QCOMPARE(report->blocksFailed, 3);
        QCOMPARE(test.bytesWritten(), written);
    }
};

FIVEFOLD_TEST(HealingTest)
#include "healing_test.moc"
