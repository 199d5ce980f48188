// A label alone does not make a device a member.
#include "core/array/types/layout.h"
#include "tests/array/filled_array.h"

using namespace fivefold;
using namespace fivefold::test;

class PlacementTest : public QObject {
    Q_OBJECT

    static QStringList obstaclesOf(FilledArray& test) {
        QStringList names;
        for (const SetAsideDevice& device : test.array().status().setAside) {
            names << nameOf(device);
        }
        return names;
    }

    static void workHard(FilledArray& test) {
        test.rig.write(100, 3 * kStripe);
        test.rig.trim({5 * kStripe, 7 * kStripe});
        test.scrub();
        test.rebuild();
        test.rig.checkStrangersUntouched();
    }

private slots:
    void aReusedMemberIsNeverWritten_data() {
        QTest::addColumn<bool>("isOpen");
        QTest::newRow("while closed") << false;
        QTest::newRow("while open") << true;
    }
    void aReusedMemberIsNeverWritten() {
        QFETCH(bool, isOpen);
        FilledArray test;
        if (!isOpen) {
            test.rig.close();
        }
        test.rig.reuse(test.bay(d(2)));
        if (!isOpen) {
            test.reopen();
        }
        workHard(test);
        QCOMPARE(test.state(d(2)), MemberState::Missing);
        QVERIFY2(test.member(d(2)).detail.english().contains("now holds"), test.member(d(2)).detail.english().c_str());
        QVERIFY_FAILS(test.array().replace({{d(2), test.bay(d(2)).drive->open()}}), ErrorCode::Occupied, "now holds");
        test.rig.checkStrangersUntouched();
        QVERIFY(test.rig.verifyAll());
    }

    void trustRebuildsAReusedMemberInFull() {
        FilledArray test;
        test.rig.close();
        test.rig.reuse(test.bay(d(2)));
        test.reopen();
        QCOMPARE(obstaclesOf(test), QStringList{"reused"});
        QVERIFY_OK(test.array().rescan({test.bay(d(2)).drive->open()}, test.bay(d(2)).name()));
        QCOMPARE(test.rebuild().blocksChecked, 400);
        test.reopen();
        QCOMPARE(test.array().status().state, ArrayState::Healthy);
        QVERIFY(test.isAsFilled());
    }

    void trustBringsAFailedArrayBackOneMemberAtATime() {
        FilledArray test;
        test.rig.close();
        for (int index = 0; index < test.geometry.memberCount(); ++index) {
            test.rig.reuse(test.rig.bays()[index]);
            test.rig.bays()[index].drive->overwrite(test.geometry.dataOffset(), test.filledAreas[index]);
        }
        test.reopen();
        QCOMPARE(test.array().status().state, ArrayState::Failed);
        for (const Bay& bay : test.rig.bays()) {
            QVERIFY_OK(test.array().rescan(test.rig.pluggedDevices(), bay.name()));
        }
        test.rebuild();
        QCOMPARE(test.array().status().state, ArrayState::Healthy);
        QVERIFY(test.rig.verifyAll());
    }

    void aSpareThatWasReusedIsNeitherUsedNorErased() {
        FilledArray test;
        for (const bool isRemoved : {false, true}) {
            Bay& spare = test.rig.addBay();
            QVERIFY_OK(test.array().addSpare(spare.drive->open()));
            test.rig.reuse(spare);
            if (isRemoved) {
                QVERIFY_OK(test.array().removeSpare(test.array().status().spares.back().id));
            } else {
                QVERIFY_FAILS(test.array().replace({{d(1)}}), ErrorCode::Gone, "no longer used as a spare");
            }
            test.rig.checkStrangersUntouched();
        }
    }

    void unknownDataPastTheFirstMebibyteIsADoubt_data() {
        QTest::addColumn<int>("bytes");
        QTest::addColumn<QStringList>("obstacles");
        QTest::newRow("the first MiB") << (1 << 20) << QStringList();
        QTest::newRow("and more") << (3 << 19) << QStringList{"reused"};
    }
    void unknownDataPastTheFirstMebibyteIsADoubt() {
        QFETCH(int, bytes);
        QFETCH(QStringList, obstacles);
        FilledArray test;
        test.rig.close();
        test.bay(d(1)).drive->overwrite(0, std::vector<std::uint8_t>(bytes, 0x3C));
        test.reopen();
        QCOMPARE(obstaclesOf(test), obstacles);
        QVERIFY(test.rig.verifyAll());
    }

    void aShiftedMemberIsRefusedEvenOnTrust_data() {
        QTest::addColumn<int>("offset");
        QTest::addColumn<bool>("isEmpty");
        QTest::addColumn<QString>("obstacle");
        QTest::newRow("by a block") << 4096 << false << "misplaced";
        QTest::newRow("by a label's slot") << (128 << 10) << false << "misplaced";
        QTest::newRow("by a MiB") << (1 << 20) << false << "misplaced";
        QTest::newRow("with no map") << (1 << 20) << true << "misplaced";
        const Layout layout(FilledArray().geometry);
        QTest::newRow("by the distance between the map's copies")
            << static_cast<int>(layout.offsetOf({}, End::Back) - layout.offsetOf({}, End::Front)) << false
            << "misplaced";
        QTest::newRow("far") << (64 << 20) << false << "reused";
    }
    void aShiftedMemberIsRefusedEvenOnTrust() {
        QFETCH(int, offset);
        QFETCH(bool, isEmpty);
        QFETCH(QString, obstacle);
        FilledArray test;
        test.rig.trim({0, isEmpty ? test.geometry.volumeBytes() : 0});
        test.rig.close();
        test.bay(d(1)) = {test.bay(d(1)).drive->shifted("disk", offset), true, 0};
        test.reopen();
        QCOMPARE(obstaclesOf(test), QStringList{obstacle});
        if (obstacle == "misplaced") {
            QVERIFY_FAILS(test.array().rescan(test.rig.pluggedDevices(), "disk"), ErrorCode::Occupied, "at byte");
        }
        workHard(test);
        QVERIFY(test.rig.verifyAll());
    }

    void copiesThatLackTheirEndStillWork_data() {
        QTest::addColumn<int>("lacking");
        QTest::newRow("64 KiB") << (64 << 10);
        QTest::newRow("a label slot") << (128 << 10);
        QTest::newRow("all but the data") << 0;
    }
    void copiesThatLackTheirEndStillWork() {
        QFETCH(int, lacking);
        FilledArray test;
        test.rig.close();
        for (const Bay& bay : test.rig.bays()) {
            bay.drive->resize(lacking > 0 ? test.geometry.imageBytes() - lacking : Layout(test.geometry).dataEnd());
        }
        test.reopen();
        workHard(test);
        test.rig.notices.clear();
        test.reopen();
        QCOMPARE(test.array().status().state, ArrayState::Healthy);
        QVERIFY(!test.hasNotice(NoticeKind::MetadataMended));
        QCOMPARE(test.scrub().blocksDamaged, 0);
        QVERIFY(test.rig.verifyAll());
    }

    void aFormerMemberIsKnownByTheOthersLabels() {
        FilledArray test;
        const DevicePtr old = test.bay(d(1)).drive->open();
        const Bay& added = test.replace(d(1));
        test.rebuild();
        QCOMPARE(findFormerMembers({old, added.drive->open(), test.bay(d(2)).drive->open()}),
                 (std::vector{true, false, false}));
    }
};

FIVEFOLD_TEST(PlacementTest)
#include "placement_test.moc"
