// Taking the space of larger members.
#include "core/array/types/layout.h"
#include "tests/array/filled_array.h"

using namespace fivefold;
using namespace fivefold::test;

class ExpansionTest : public QObject {
    Q_OBJECT

    static Bay& addDrive(FilledArray& test, std::uint64_t sizeBytes) {
        Bay& bay = test.rig.addBay();
        bay.drive->resize(sizeBytes);
        return bay;
    }

    static void replaceAll(FilledArray& test, std::uint64_t sizeBytes) {
        for (const MemberStatus& member : test.array().status().members) {
            Bay& old = *test.rig.bayOf(member.role);
            QVERIFY_OK(test.array().replace({{member.role, addDrive(test, sizeBytes).drive->open()}}));
            test.rebuild();
            old.isPlugged = false;
        }
    }

private slots:
    /// Both trees become taller each time.
    void theVolumeGrowsAtItsEndAndNoDataMoves() {
        FilledArray test(withChecksums(3));
        std::uint64_t volumeBytes = test.geometry.volumeBytes();
        for (const std::uint64_t memberBytes : {64ULL << 20, 1ULL << 40}) {
            replaceAll(test, memberBytes);
            QVERIFY_OK(test.array().expand());
            const Geometry expanded = test.array().status().geometry;
            QCOMPARE_GT(expanded.usableLength(), memberBytes / 100 * 99 - (16 << 20));
            QCOMPARE(expanded.dataOffset(), test.geometry.dataOffset());
            QVERIFY(test.isAsFilled());
            test.rig.write(volumeBytes, 5 * kStripe);
            test.rig.write(expanded.volumeBytes() - 5000, 5000);
            volumeBytes = expanded.volumeBytes();
            test.reopen();
            QVERIFY(test.rig.verifyAll());
        }
        test.reopen();
        for (const Role role : {d(1), d(3), p(2), p(5)}) {
            test.rig.unplug(*test.rig.bayOf(role));
        }
        test.reopen();
        QVERIFY(test.rig.verifyAll());
        const JobReport report = test.scrub();
        QCOMPARE(report.blocksDamaged + report.blocksWithoutChecksums, 0);
        test.rig.trim({0, volumeBytes});
        QCOMPARE(test.array().status().writtenBytes, 0);
    }

    void theListOfLostBlocksComesAlong() {
        FilledArray test(withChecksums());
        for (int number = 1; number <= 6; ++number) {
            test.corrupt(d(number), {0, 1});
        }
        test.rig.write(0, kBlockSize);
        test.rig.close();
        test.rig.enlargeDrives(32 << 20);
        test.reopen();
        QVERIFY_OK(test.array().expand());
        test.reopen();
        QCOMPARE(test.array().lostRanges(9).size(), 5);
        QVERIFY(!test.hasNotice(NoticeKind::MetadataLost));
    }

    void whatStandsInTheWayIsNamed() {
        QVERIFY_FAILS(FilledArray().array().expand(), ErrorCode::InvalidArgument, "without checksums");
        FilledArray test(withChecksums(2));
        QVERIFY_FAILS(test.array().expand(), ErrorCode::TooSmall, "D1 (drive0) has");
        QVERIFY_OK(test.array().addSpare(test.rig.addBay().drive->open()));
        replaceAll(test, 64 << 20);
        QVERIFY_FAILS(test.array().expand(), ErrorCode::TooSmall, "The spare drive7");
        QVERIFY_OK(test.array().removeSpare(test.array().status().spares.at(0).id));
        QVERIFY_OK(test.array().setOffline(p(2)));
        QVERIFY_FAILS(test.array().expand(), ErrorCode::Busy, "P2 is not");
        QVERIFY(test.array().status().geometry == test.geometry);
    }
};

FIVEFOLD_TEST(ExpansionTest)
#include "expansion_test.moc"
