// Drives that are slow, flaky, write-protected or out of space.
#include "tests/array/filled_array.h"

using namespace fivefold;
using namespace fivefold::test;
using namespace std::chrono_literals;

class FailingDrivesTest : public QObject {
    Q_OBJECT

    static std::int64_t secondsOf(FilledArray& test) {
        return std::chrono::duration_cast<std::chrono::seconds>(test.rig.clock().elapsed()).count();
    }

    static void dropOut(FilledArray& test, Role role, int times) {
        for (int count = 0; count < times; ++count) {
            test.unplug({role});
            test.plugBack({role});
        }
    }

    static void protect(FilledArray& test, int count, bool isProtected) {
        for (int index = 0; index < count; ++index) {
            test.rig.bays()[index].drive->setFaults({.isWriteProtected = isProtected});
        }
    }

private slots:
    void slowBadSectorsAreTriedAsOneRunAndRepaired_data() {
        QTest::addColumn<int>("lost");
        QTest::addColumn<bool>("hasLiar");
        QTest::addColumn<int>("seconds");
        // A member that may be left behind fails once unawaited, and once more for the repair.
        QTest::newRow("alone") << 0 << false << 2 * 7;
        QTest::newRow("beside a lost and a wrong member") << 1 << true << 2 * 7;
        QTest::newRow("beside three lost") << 3 << false << 7;
    }
    void slowBadSectorsAreTriedAsOneRunAndRepaired() {
        QFETCH(int, lost);
        QFETCH(bool, hasLiar);
        QFETCH(int, seconds);
        FilledArray test;
        test.timeDrives();
        for (int number = 1; number <= lost; ++number) {
            test.unplug({p(number)});
        }
        test.corrupt(d(2), {0, hasLiar ? 64U : 0U});
        test.bay(d(1)).drive->setFaults({.failureTime = 7s});
        test.bay(d(1)).drive->makeUnreadable(test.geometry.dataOffset(), 64 * kBlockSize);
        QVERIFY(test.rig.verify({0, 16 * kStripe}));
        test.array().poll();
        QVERIFY(test.rig.verify({0, 16 * kStripe}));
        QCOMPARE(secondsOf(test), seconds);
        QCOMPARE(test.state(d(1)), MemberState::Online);
        QVERIFY(test.isAsFilled());
    }

    /// Two wrong members are within the promise in the blocks that D1 can still read.
    void aSkippedShareIsReadAfterAllWhereTheRestLeaveDoubt() {
        FilledArray test;
        test.timeDrives();
        test.corrupt(d(2), {1, 8});
        test.corrupt(d(3), {1, 8});
        test.bay(d(1)).drive->setFaults({.failureTime = 7s});
        test.bay(d(1)).drive->makeUnreadable(test.geometry.dataOffset(), kBlockSize);
        QVERIFY(test.rig.verifyAll());
        QVERIFY(test.isAsFilled());
    }

    void aMemberThatAnswersJustInTimeIsDropped_data() {
        QTest::addColumn<int>("lost");
        QTest::addColumn<MemberState>("state");
        QTest::newRow("where that is safe") << 0 << MemberState::Missing;
        QTest::newRow("or else only named") << 2 << MemberState::Online;
    }
    void aMemberThatAnswersJustInTimeIsDropped() {
        QFETCH(int, lost);
        QFETCH(MemberState, state);
        FilledArray test;
        test.timeDrives();
        for (int number = 1; number <= lost; ++number) {
            test.unplug({p(number)});
        }
        test.bay(d(1)).drive->setFaults({.transferTime = 20s});
        QVERIFY(test.rig.verify({0, 64 * kStripe}));
        QCOMPARE(secondsOf(test), 3 * 20); // A page of the map, and two slices.
        QCOMPARE(test.state(d(1)), state);
        QVERIFY(test.member(d(1)).isUnreliable);
    }

    void drivesThatAreAllSlowAreNotBlamed() {
        FilledArray test;
        test.timeDrives();
        for (const Bay& bay : test.rig.bays()) {
            bay.drive->setFaults({.transferTime = 10s});
        }
        QVERIFY(test.rig.verifyAll());
        QCOMPARE(std::ranges::count(test.array().status().members, true, &MemberStatus::isUnreliable), 0);
    }

    void aFlappingMemberIsCountedNamedAndFailed() {
        FilledArray test;
        dropOut(test, d(1), 1);
        QVERIFY(!test.member(d(1)).isUnreliable);
        dropOut(test, d(1), 2);
        QCOMPARE(test.state(d(1)), MemberState::Online);
        QVERIFY(test.member(d(1)).detail.english().contains("dropped out 3 times"));
        dropOut(test, d(1), 1);
        QCOMPARE(test.member(d(1)).counters.dropouts, 4);
        QCOMPARE(test.state(d(1)), MemberState::Failed);
        test.reopen();
        QCOMPARE(test.state(d(1)), MemberState::Failed);
        QVERIFY_OK(test.array().setOnline(d(1)));
        test.rebuild();
        QCOMPARE(test.array().status().state, ArrayState::Healthy);
    }

    void aFlappingMemberStaysWhereItIsNeededAndIsForgivenInTime() {
        FilledArray test;
        test.unplug({p(1), p(2)});
        dropOut(test, d(1), 6);
        QCOMPARE(test.state(d(1)), MemberState::Online);
        QVERIFY(test.member(d(1)).isUnreliable);
        test.rig.clock().sleep(25h);
        QVERIFY(!test.member(d(1)).isUnreliable);
    }

    void aMemberStaysOutUntilItsLateWriteHasLanded() {
        FilledArray test;
        test.rig.write(0, 100);
        test.rig.flush();
        test.bay(d(1)).drive->setFaults({.hangsOnNextWrite = true});
        test.rig.write(0, 100);
        test.rig.flush();
        test.plugBack({d(1)});
        QCOMPARE(test.array().status().setAside.at(0).obstacle, Obstacle::LateWrite);
        QVERIFY_FAILS(test.array().replace({{d(1), test.bay(d(1)).drive->open()}}), ErrorCode::Busy, "timed out");
        test.rig.write(0, 100);
        QVERIFY(test.bay(d(1)).drive->landLateWrite());
        test.plugBack({d(1)});
        test.rebuild();
        QCOMPARE(test.array().status().state, ArrayState::Healthy);
        QCOMPARE(test.scrub().blocksDamaged, 0);
    }

    void aWriteProtectedMemberIsSetAsideAndTakenBack() {
        FilledArray test;
        protect(test, 1, true);
        test.rig.write(0, 100);
        test.rig.flush();
        QVERIFY(test.member(d(1)).detail.english().contains("write-protected"));
        test.reopen();
        QCOMPARE(test.array().status().setAside.at(0).obstacle, Obstacle::WriteProtected);
        QVERIFY(test.rig.write(0, 100));
        protect(test, 1, false);
        test.plugBack({d(1)});
        QCOMPARE(test.rebuild().blocksChecked, 4);
        QCOMPARE(test.array().status().state, ArrayState::Healthy);
    }

    void tooManyWriteProtectedMakeItReadOnlyUntilThatEnds() {
        FilledArray test;
        test.rig.close();
        protect(test, 6, true);
        test.reopen();
        QCOMPARE(test.array().status().lostCount, 0);
        QVERIFY(test.rig.verifyAll());
        QVERIFY_FAILS(test.array().write(0, test.rig.noise(1)), ErrorCode::ReadOnly, "write-protected");
        protect(test, 6, false);
        test.array().poll();
        QVERIFY(test.rig.write(0, 100));
    }

    void aTrimMakesRoomOnAFullFilesystem_data() {
        QTest::addColumn<bool>("isStuck");
        QTest::newRow("in the same batch") << false;
        QTest::newRow("after a flush has failed") << true;
    }
    void aTrimMakesRoomOnAFullFilesystem() {
        QFETCH(bool, isStuck);
        FilledArray test;
        test.rig.setDiskFull(true);
        test.rig.write(0, 8 * kStripe);
        if (isStuck) {
            QVERIFY_FAILS(test.array().flush(), ErrorCode::NoSpace, "no space");
            QCOMPARE(test.array().status().outOfSpace.size(), 11);
        }
        QVERIFY(test.rig.trim({6 * kStripe, 50 * kStripe}));
        QVERIFY(test.rig.flush());
        QVERIFY_OK(test.array().sync());
        test.rig.kill();
        test.reopen();
        QCOMPARE(test.array().status().writtenBytes, 56 * kStripe);
        QVERIFY(test.rig.verifyAll());
    }

    void aLackOfSpaceIsForgottenOnceItHasPassed() {
        FilledArray test;
        test.rig.setDiskFull(true);
        test.rig.write(0, 8 * kStripe);
        QVERIFY(!test.rig.flush());
        test.rig.setDiskFull(false);
        QVERIFY(test.rig.flush());
        test.rig.clock().sleep(61s);
        test.array().poll();
        QCOMPARE(test.array().status().outOfSpace.size(), 0);
    }

    void trimsInPiecesFreeEveryStripe_data() {
        QTest::addColumn<int>("piece");
        QTest::newRow("smaller than a chunk") << 12288;
        QTest::newRow("several stripes") << 300000;
    }
    void trimsInPiecesFreeEveryStripe() {
        QFETCH(int, piece);
        FilledArray test({.chunkBytes = kChunk, .journalBlocks = 256, .stripeCount = 12, .groupSizes = {3}});
        QVERIFY(*test.array().grow({test.rig.addBay().drive->open()}, test.control));
        const std::uint64_t size = test.array().status().geometry.volumeBytes();
        test.rig.write(0, size);
        for (std::uint64_t offset = 0; offset < size - 1; offset += piece) {
            test.rig.trim({offset, std::min(offset + piece, size - 1)});
        }
        test.rig.write(size - 1, 1);
        QVERIFY(test.rig.verifyAll());
        QVERIFY(test.array().status().writtenBytes <= 4 * kChunk);
        test.rig.trim({size - 1, size});
        QCOMPARE(test.array().status().writtenBytes, 0);
    }

    void aReadOnlyOpenCountsTheBlocksThatWaitForAbsentMembers() {
        FilledArray test;
        for (const std::uint64_t offset : {std::uint64_t{0}, kStripe}) {
            test.rig.write(offset, 100);
            test.rig.flush();
        }
        test.rig.kill();
        // The first transaction's block, on two more members than can be spared.
        for (const Role role : {d(1), d(2), d(3), d(4)}) {
            test.bay(role).drive->overwrite((1 << 20) + kBlockSize, test.rig.noise(8));
        }
        test.bay(p(1)).isPlugged = test.bay(p(2)).isPlugged = false;
        QVERIFY_OK(test.rig.open({.readOnly = true}));
        QCOMPARE(test.array().status().heldBlocks, 1);
        QCOMPARE(test.array().lostRanges(100).size(), 6);
    }
};

FIVEFOLD_TEST(FailingDrivesTest)
#include "failing_drives_test.moc"
