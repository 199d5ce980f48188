// Reads that go without a slow member, and how such a member is named.
#include "tests/array/filled_array.h"

using namespace fivefold;
using namespace fivefold::test;
using namespace std::chrono_literals;

class LateMembersTest : public QObject {
    Q_OBJECT

    static void lag(FilledArray& test, Role role, std::chrono::milliseconds time = 200ms) {
        test.bay(role).drive->setFaults({.readLag = time});
    }

    static void readScattered(FilledArray& test) {
        for (std::uint64_t stripe = 0; stripe < 60; stripe += 3) {
            test.rig.verify({stripe * kStripe, stripe * kStripe + kBlockSize});
        }
    }

private slots:
    /// A late member that is wrong shows whether it was waited for: only then is it found out.
    void aReadGoesWithoutOnlyAsManyAsKeepThePromise_data() {
        QTest::addColumn<int>("lost");
        QTest::addColumn<int>("late");
        QTest::addColumn<bool>("isWaitedFor");
        for (int lost = 0; lost <= 4; ++lost) {
            for (int late = 1; late <= 4; ++late) {
                const bool maySkip = lost + late <= 3 && (4 - lost) / 2 <= 4 - lost - late;
                QTest::addRow("%d lost, %d late", lost, late) << lost << late << !maySkip;
            }
        }
    }
    void aReadGoesWithoutOnlyAsManyAsKeepThePromise() {
        QFETCH(int, lost);
        QFETCH(int, late);
        QFETCH(bool, isWaitedFor);
        FilledArray test;
        test.timeDrives();
        for (int number = 1; number <= lost; ++number) {
            test.unplug({p(number)});
        }
        for (int number = 1; number <= late; ++number) {
            lag(test, d(number));
        }
        test.corrupt(d(1), {0, 1});
        std::vector<std::uint8_t> bytes(kBlockSize);
        const bool isRight =
            test.array().read(0, bytes) && std::ranges::equal(bytes, Bytes(test.filledAreas[0]).first(kBlockSize));
        const bool isUntouched = test.array().status().blocks.corrected == 0;
        QCOMPARE(isRight && isUntouched, !isWaitedFor);
        QVERIFY(isRight || lost > 2);
    }

    void twoWrongBesideTwoLateAreStillCorrected() {
        FilledArray test;
        test.timeDrives();
        lag(test, d(1));
        lag(test, d(2));
        test.corrupt(d(3), {0, 400});
        test.corrupt(p(1), {0, 400});
        QVERIFY(test.rig.verifyAll());
        QVERIFY(test.isAsFilled());
    }

    void aBadSectorThatNobodyWaitedForIsRepairedLater() {
        FilledArray test;
        test.timeDrives();
        lag(test, d(1));
        test.bay(d(1)).drive->makeUnreadable(test.geometry.dataOffset(), kBlockSize);
        QVERIFY(test.rig.verify({0, kBlockSize}));
        QCOMPARE(test.member(d(1)).counters.unreadableBlocks, 0);
        test.array().poll();
        QCOMPARE(test.member(d(1)).counters.unreadableBlocks, 1);
        QCOMPARE(test.scrub().blocksDamaged, 0);
    }

    void theWaitForASlowMemberIsNoPauseForTheWriteGuard() {
        FilledArray test;
        test.timeDrives();
        const auto bytesReadToWrite = [&] {
            const std::uint64_t before = test.bay(p(5)).drive->bytesRead();
            test.rig.expect(test.array().write(0, test.rig.noise(kStripe)), "write");
            test.rig.expect(test.array().flush(), "flush");
            return test.bay(p(5)).drive->bytesRead() - before;
        };
        bytesReadToWrite();
        test.bay(d(1)).drive->setFaults({.transferTime = 260ms});
        QCOMPARE(bytesReadToWrite(), 0);
        test.rig.clock().sleep(260ms);
        QCOMPARE(bytesReadToWrite(), kBlockSize);
    }

    void aMemberFarBehindItsPeersIsNamedUntilItRecovers() {
        FilledArray test;
        test.timeDrives();
        for (int index = 0; index < 11; ++index) {
            lag(test, Role::at(index, 6), index == 1 ? 200ms : index == 2 ? 25ms : 10ms);
        }
        readScattered(test);
        QCOMPARE(test.member(d(2)).readLatency, 0.2);
        QCOMPARE(test.member(d(1)).readLatency, 0.01);
        QVERIFY(test.member(d(2)).isSlow);
        QVERIFY(test.member(d(2)).isUnreliable);
        QVERIFY(test.member(d(2)).detail.english().contains("200 ms"));
        QCOMPARE(std::ranges::count(test.array().status().members, true, &MemberStatus::isSlow), 1);
        QCOMPARE(test.state(d(2)), MemberState::Online);
        lag(test, d(2), 10ms);
        readScattered(test);
        QVERIFY(!test.member(d(2)).isUnreliable);
    }
};

FIVEFOLD_TEST(LateMembersTest)
#include "late_members_test.moc"
