// Blocks that are past automatic repair: suspects, the list of lost blocks, and five lost members.
#include "tests/array/filled_array.h"

using namespace fivefold;
using namespace fivefold::test;

class BeyondTheBoundTest : public QObject {
    Q_OBJECT

    static void ruinBlock(FilledArray& test, std::uint64_t block) {
        for (const Role role : {d(1), d(2), d(3), d(4), p(1)}) {
            test.corrupt(role, {block, block + 1});
        }
    }

    static Status readBlock(FilledArray& test, std::uint64_t block, int index) {
        std::vector<std::uint8_t> bytes(kBlockSize);
        return test.array().read(test.geometry.volumeOffset(block, index), bytes);
    }

private slots:
    void suspectsAreNamedPreviewedAndRepairedOnOrder() {
        FilledArray test;
        const std::vector culprits{d(2), d(5), p(2), p(4)};
        for (const Role role : culprits) {
            test.corrupt(role, {30, 36});
        }
        JobReport report = test.scrub();
        QCOMPARE(report.blocksUncorrectable, 6);
        QVERIFY(report.suspects == culprits);
        QVERIFY(!test.isAsFilled());

        const std::uint64_t written = test.bytesWritten();
        QCOMPARE(test.scrub({.repair = false, .suspects = culprits}).suspectsFitAlone, 6);
        QCOMPARE(test.bytesWritten(), written);
        report = test.scrub({.suspects = {d(1), d(5), p(2), p(4)}});
        QCOMPARE(report.suspectsDoNotFit, 6);
        QCOMPARE(report.blocksRepaired, 0);

        report = test.scrub({.suspects = culprits});
        QCOMPARE(report.blocksRepaired, 6);
        QCOMPARE(report.blocksUncorrectable, 0);
        QVERIFY(test.isAsFilled());
    }

    void suspectWithRivalsIsRepairedOnlyOnceSaved() {
        FilledArray test;
        test.corrupt(d(4), {3, 5});
        const auto damaged = test.dataArea(test.bay(d(4)));
        test.unplug({d(1), d(2), d(3)});
        JobReport report = test.scrub({.suspects = {d(4)}});
        QCOMPARE(report.suspectsFitWithRivals, 2);
        QCOMPARE(report.blocksRepaired, 0);
        for (const Role role : {d(4), d(5), d(6)}) {
            QCOMPARE(std::ranges::count(report.candidates, std::vector{role}), 1);
        }

        const BlockSaver failing = [](Role, std::uint64_t, ConstBytes) {
            return fail(ErrorCode::NoSpace, Message::plain("full"));
        };
        QVERIFY_FAILS(test.array().scrub({.suspects = {d(4)}, .saveBeforeForcing = failing}, test.control),
                      ErrorCode::NoSpace, "full");
        QVERIFY(test.dataArea(test.bay(d(4))) == damaged);

        std::vector<std::uint8_t> saved;
        const BlockSaver saving = [&](Role, std::uint64_t, ConstBytes contents) {
            saved.insert(saved.end(), contents.begin(), contents.end());
            return Status();
        };
        QCOMPARE(test.scrub({.suspects = {d(4)}, .saveBeforeForcing = saving}).blocksRepaired, 2);
        QVERIFY(std::ranges::equal(saved, std::span(damaged).subspan(3 * kBlockSize, 2 * kBlockSize)));
        QVERIFY(test.rig.verifyAll());
    }

    void overwritingALostBlockLeavesItsNeighboursListed() {
        FilledArray test;
        ruinBlock(test, 5);
        const std::uint64_t offset = test.geometry.volumeOffset(5, 2);
        QVERIFY_FAILS(test.array().write(offset, test.rig.noise(512)), ErrorCode::Uncorrectable, "cannot be read");
        test.rig.write(offset, kBlockSize);
        QVERIFY_FAILS(readBlock(test, 5, 0), ErrorCode::Uncorrectable, "cannot be read");
        test.rig.clock().sleep(std::chrono::seconds(1)); // The gathered write goes out.
        test.array().poll();
        QVERIFY_FAILS(readBlock(test, 5, 0), ErrorCode::Uncorrectable, "list of lost blocks");
        test.rig.flush();
        test.rig.kill();
        test.reopen();

        QVERIFY(test.rig.verify({offset, offset + kBlockSize}));
        QVERIFY_FAILS(readBlock(test, 5, 5), ErrorCode::Uncorrectable, "list of lost blocks");
        QCOMPARE(test.array().status().lostBlocks, 1);
        QCOMPARE(test.array().lostRanges(100).size(), 5);
        QCOMPARE(test.scrub().blocksUncorrectable, 1);

        for (const int index : {0, 1, 3, 4, 5}) {
            test.rig.write(test.geometry.volumeOffset(5, index), kBlockSize);
        }
        test.rig.flush();
        test.rig.kill();
        test.reopen();
        QCOMPARE(test.array().status().lostBlocks, 0);
        QVERIFY(test.rig.verifyAll());
    }

    void neighboursStayLostAtEveryPowerCut() {
        for (std::uint64_t cut = 0, wasCut = 1; wasCut != 0; cut += 3) {
            FilledArray test({.chunkBytes = 4096, .journalBlocks = 16, .stripeCount = 2, .groupSizes = {6}});
            ruinBlock(test, 1);
            test.rig.power().cutAfter(cut);
            test.rig.write(test.geometry.volumeOffset(1, 2), kBlockSize) && test.rig.flush();
            wasCut = test.rig.power().isOn() ? 0 : 1;
            test.rig.kill();
            test.reopen();
            QVERIFY(!readBlock(test, 1, 0));
            QVERIFY(!readBlock(test, 1, 5));
        }
    }

    void trimForgetsLostBlocks() {
        FilledArray test;
        ruinBlock(test, 5);
        test.rig.write(test.geometry.volumeOffset(5, 2), kBlockSize);
        test.rig.trim({kStripe, 2 * kStripe});
        test.rig.write(kStripe + 1, 10);
        test.reopen();
        QCOMPARE(test.array().status().lostBlocks, 0);
        QVERIFY(test.rig.verifyAll());
    }

    void rebuildNeverTurnsALostBlockIntoTrustedZeros() {
        FilledArray test;
        test.corrupt(d(4), {9, 10});
        test.unplug({d(1), d(2), d(3)});
        for (const Role role : {d(1), d(2), d(3)}) {
            test.replace(role);
        }
        QCOMPARE(test.rebuild().blocksUncorrectable, 1);
        QVERIFY(test.hasNotice(NoticeKind::BlocksLost));
        test.reopen();
        QCOMPARE(test.array().status().lostCount, 0);
        QCOMPARE(test.array().status().lostBlocks, 1);
        QVERIFY(!readBlock(test, 9, 0));

        // The evidence was kept, so the block comes back once its cause is undone.
        test.bay(d(4)).drive->overwrite(test.geometry.dataOffset(), test.filledAreas[3]);
        QCOMPARE(test.scrub().blocksRepaired, 1);
        QVERIFY(test.isAsFilled());
        test.reopen();
        QCOMPARE(test.array().status().lostBlocks, 0);
    }

    void fiveIndependentLostReadAndRebuild() {
        FilledArray test;
        const std::initializer_list<Role> five{d(1), d(2), d(3), d(4), p(5)};
        test.rig.write(100, 3 * kStripe);
        test.rig.flush();
        test.rig.kill();
        for (const Role role : five) {
            test.bay(role).isPlugged = false;
        }
        const std::uint64_t written = test.bytesWritten();
        test.reopen();
        QCOMPARE(test.array().status().state, ArrayState::Degraded);
        QVERIFY(test.rig.verifyAll());
        QVERIFY_FAILS(test.array().write(0, test.rig.noise(1)), ErrorCode::TooManyLost, "read-only");
        QCOMPARE(test.bytesWritten(), written);

        for (const Role role : five) {
            test.replace(role);
        }
        QCOMPARE(test.rebuild().rebuilt.size(), 5);
        test.rig.write(5, 5);
        test.reopen();
        QCOMPARE(test.array().status().state, ArrayState::Healthy);
        QVERIFY(test.rig.verifyAll());
        QCOMPARE(test.scrub().blocksDamaged, 0);
    }

    void tooManyLostSaysWhoWouldBringItBack() {
        FilledArray test;
        test.unplug({d(1), d(2), d(3), d(4), d(5)});
        QCOMPARE(test.array().status().state, ArrayState::Failed);
        QVERIFY(test.array().status().advice.english().contains("any one of D1, D2, D3, D4 and D5"));
        QVERIFY_FAILS(readBlock(test, 0, 0), ErrorCode::Uncorrectable, "are all lost");
        QVERIFY_FAILS(test.array().replace({{d(1), test.rig.addBay().drive->open()}}), ErrorCode::TooManyLost,
                      "5 members");

        test.unplug({d(6)});
        test.reopen();
        QVERIFY(test.array().status().advice.english().contains("Any 2 of D1, D2, D3, D4, D5 and D6"));
        test.plugBack({d(1), d(2), d(3), d(4), d(5), d(6)});
        QCOMPARE(test.array().status().state, ArrayState::Healthy);
        QVERIFY(test.rig.verifyAll());
    }

    void unflushedWritesLostWithTheArrayAreCounted() {
        FilledArray test;
        test.rig.write(0, 100);
        test.unplug({d(1), d(2), d(3), d(4), d(5)});
        test.plugBack({d(1), d(2), d(3), d(4), d(5)});
        QCOMPARE(test.array().writeLossCount(), 1);
        QVERIFY_OK(test.array().flush());
        QVERIFY(test.isAsFilled());
    }

    void staleMembersReviveAFailedArray_data() {
        QTest::addColumn<bool>("didFailAFlush");
        QTest::newRow("were away") << false;
        QTest::newRow("failed a flush") << true;
    }
    void staleMembersReviveAFailedArray() {
        QFETCH(bool, didFailAFlush);
        FilledArray test;
        for (const Role role : {d(1), d(2), d(3), d(4)}) {
            didFailAFlush ? test.bay(role).drive->setFaults({.failsNextFlush = true}) : test.unplug({role});
        }
        test.rig.write(3 * kStripe, 100);
        test.rig.close();
        for (const Role role : {d(1), d(2), d(3), d(4), d(5), d(6)}) {
            test.bay(role).isPlugged = role < d(5);
        }
        test.reopen();
        QCOMPARE(test.array().status().state, ArrayState::Failed);
        if (didFailAFlush) {
            QVERIFY_OK(test.array().setOnline(d(2)));
            test.reopen();
        }
        QVERIFY(test.array().status().advice.english().contains("a rebuild revives"));
        QVERIFY(test.rig.verify({4 * kStripe, kStripes * kStripe}));

        QCOMPARE(test.rebuild().blocksUncorrectable, 4);
        QCOMPARE(test.array().status().lostCount, 2);
        QVERIFY(test.array().lostRanges(10) == (std::vector<Range>{{3 * kStripe, 4 * kStripe}}));
        QVERIFY(!readBlock(test, 12, 0));
        test.rig.write(0, 100);
        test.plugBack({d(5), d(6)});
        QVERIFY2(test.rig.verifyAll(), "the two hold what was listed as lost");
    }
};

FIVEFOLD_TEST(BeyondTheBoundTest)
#include "beyond_the_bound_test.moc"
