// Telling members apart by their labels, and living with damaged metadata.
#include "core/array/format/label.h"
#include "core/array/types/role_set.h"
#include "tests/array/filled_array.h"

using namespace fivefold;
using namespace fivefold::test;

class AssemblyTest : public QObject {
    Q_OBJECT

    static Bay& addCopy(FilledArray& test, Role role, const std::string& name) {
        return test.rig.bays().emplace_back(test.bay(role).drive->clone(name));
    }

    /// Copies every member, and writes to the copies as an array of their own.
    static std::vector<std::shared_ptr<SimulatedDrive>> forkHistory(FilledArray& test) {
        std::vector<std::shared_ptr<SimulatedDrive>> drives;
        Devices devices;
        for (const Bay& bay : test.rig.bays()) {
            devices.push_back(drives.emplace_back(bay.drive->clone("fork of " + bay.name()))->open());
        }
        const auto fork = Array::open(devices, {}, test.rig.environment());
        test.rig.expect((*fork)->write(0, std::vector<std::uint8_t>(kStripe, 0xF0)), "write");
        return drives;
    }

    static void overwriteOnEveryMember(FilledArray& test, std::uint64_t offset, std::size_t length) {
        for (const Bay& bay : test.rig.bays()) {
            bay.drive->overwrite(offset, std::vector<std::uint8_t>(length));
        }
    }

private slots:
    void mendsAWipedEndOfEveryMember_data() {
        QTest::addColumn<bool>("isFrontFirst");
        QTest::newRow("front, then back") << true;
        QTest::newRow("back, then front") << false;
    }
    void mendsAWipedEndOfEveryMember() {
        QFETCH(bool, isFrontFirst);
        FilledArray test;
        test.rig.trim({0, kStripe});
        for (const bool isFront : {isFrontFirst, !isFrontFirst}) {
            test.rig.close();
            overwriteOnEveryMember(test, isFront ? 0 : test.geometry.imageBytes() - (1 << 20), 1 << 20);
            test.rig.notices.clear();
            test.reopen();
            QVERIFY(test.hasNotice(NoticeKind::MetadataMended));
            QCOMPARE(test.array().status().state, ArrayState::Healthy);
            QVERIFY(test.rig.verifyAll());
            QVERIFY(!test.hasNotice(NoticeKind::MetadataLost));
        }
    }

    void mapWithNoGoodCopyIsNeverTakenForEmpty() {
        FilledArray test;
        test.rig.close();
        const Layout layout(test.geometry);
        for (const End end : kBothEnds) {
            overwriteOnEveryMember(test, layout.offsetOf(layout.pageOffset({}, 0), end), 2 * kBlockSize);
        }
        test.reopen();
        QVERIFY(test.rig.verifyAll());
        QVERIFY(test.hasNotice(NoticeKind::MetadataLost));
        test.rig.write(10, 10);
        test.reopen();
        QVERIFY(test.rig.verifyAll());
    }

    void replacementsCarryTheMapToo() {
        FilledArray test;
        test.rig.trim({0, kStripe});
        for (int index = 0; index < 11; ++index) {
            test.replace(Role::at(index, 6)).drive->overwrite(test.geometry.dataOffset(), test.rig.noise(kChunk));
        }
        test.rebuild();
        for (int index = 0; index < 11; ++index) {
            test.rig.bays()[index].isPlugged = false;
        }
        test.reopen();
        QVERIFY(test.rig.verifyAll());
        QVERIFY(!test.hasNotice(NoticeKind::MetadataLost));
    }

    void oldCopyOfAMemberIsRebuiltInFull_data() {
        QTest::addColumn<bool>("isCopiedWhileOpen");
        QTest::newRow("copied while closed") << false;
        QTest::newRow("copied while open") << true;
    }
    void oldCopyOfAMemberIsRebuiltInFull() {
        QFETCH(bool, isCopiedWhileOpen);
        FilledArray test;
        const auto copy = test.bay(d(2)).drive->clone(test.bay(d(2)).name());
        if (!isCopiedWhileOpen) {
            test.reopen();
        }
        test.rig.write(kChunk, 100);
        test.rig.close();
        test.bay(d(2)).drive = copy;
        test.reopen();
        QCOMPARE(test.state(d(2)), MemberState::Stale);
        QVERIFY(test.member(d(2)).detail.english().contains("older copy"));
        QVERIFY(test.rig.verifyAll());
        QCOMPARE(test.array().status().blocks.corrected, 0);
        QCOMPARE(test.rebuild().blocksChecked, 400);
        QCOMPARE(test.array().status().state, ArrayState::Healthy);
    }

    void memberStaysAccountedForThroughManySessions() {
        FilledArray test;
        test.unplug({d(1)});
        for (std::size_t count = 0; count < kLineageLength + 5; ++count) {
            test.rig.write(0, 1);
            test.reopen();
        }
        test.plugBack({d(1)});
        QCOMPARE(test.rebuild().blocksChecked, 4);
    }

    void duplicatesAreReportedAndTheAdminChooses() {
        FilledArray test;
        const Bay& copy = addCopy(test, d(4), "copy");
        test.reopen();
        QCOMPARE(test.state(d(4)), MemberState::Missing);
        QVERIFY(test.member(d(4)).detail.english().contains("claim to be D4"));
        QCOMPARE(std::ranges::count(test.array().status().setAside, SetAsideReason::Duplicate, &SetAsideDevice::reason),
                 2);

        QVERIFY_OK(test.array().rescan(test.rig.pluggedDevices(), "copy"));
        test.reopen();
        QCOMPARE(test.array().status().state, ArrayState::Healthy);
        QCOMPARE(test.member(d(4)).path, copy.name());
        QCOMPARE(test.array().status().setAside.at(0).path, test.bay(d(4)).name());
    }

    void oneDeviceOfferedTwiceIsNoDuplicate() {
        FilledArray test;
        QVERIFY_OK(test.array().rescan(test.rig.pluggedDevices()));
        QCOMPARE(test.array().status().state, ArrayState::Healthy);
    }

    void divergedMemberIsSetAsideAndOverwrittenOnlyByForce() {
        FilledArray test;
        const auto fork = forkHistory(test);
        test.reopen();
        test.rig.write(5, 5);
        test.rig.close();
        test.bay(d(1)).drive = fork[0];
        test.reopen();
        QCOMPARE(test.array().status().setAside.at(0).reason, SetAsideReason::Diverged);
        QVERIFY(test.rig.verifyAll());
        QVERIFY(test.rebuild().rebuilt.empty());

        QVERIFY_FAILS(test.array().rescan({fork[0]->open()}, fork[0]->info().path), ErrorCode::TooManyLost, "lacks");
        QVERIFY_FAILS(test.array().replace({{d(1), fork[0]->open()}}), ErrorCode::Occupied, "force");
        QVERIFY_OK(test.array().replace({{d(1), fork[0]->open()}}, true));
        test.rebuild();
        QCOMPARE(test.scrub().blocksDamaged, 0);
    }

    void twoWholeHistoriesNeedTheAdminsChoice() {
        FilledArray test;
        const auto fork = forkHistory(test);
        test.reopen();
        test.rig.write(5, 5);
        test.rig.close();
        for (const auto& drive : fork) {
            test.rig.bays().emplace_back(drive);
        }
        QVERIFY_FAILS(test.rig.open(), ErrorCode::Conflict, "two separate histories");
        test.reopen({.trustedPath = test.bay(d(3)).name()});
        test.reopen();
        QCOMPARE(test.array().status().state, ArrayState::Healthy);
        QCOMPARE(test.array().status().setAside.size(), 11);
        QVERIFY(test.rig.verifyAll());
    }

    void oneMemberFromTheFutureCanBeOverruled() {
        FilledArray test;
        test.rig.close();
        test.bay(p(1)).drive = forkHistory(test)[6];
        test.reopen();
        QCOMPARE(test.array().status().state, ArrayState::Failed);
        QVERIFY(test.member(d(1)).detail.english().contains("trust this one"));
        QVERIFY(test.array().status().advice.english().contains("older copies"));
        test.reopen({.trustedPath = test.bay(d(1)).name()});
        test.reopen();
        QCOMPARE(test.array().status().lostCount, 1);
        QCOMPARE(test.array().status().setAside.at(0).reason, SetAsideReason::Diverged);
        QVERIFY(test.rig.verifyAll());
    }

    void smallArraySplitInHalvesIsNeverMerged() {
        FilledArray test({.chunkBytes = 4096, .journalBlocks = 16, .stripeCount = 4, .groupSizes = {1}});
        for (const int half : {0, 1}) {
            test.rig.close();
            for (int index = 0; index < 6; ++index) {
                test.rig.bays()[index].isPlugged = index % 2 == half;
            }
            test.reopen();
            QVERIFY_OK(test.array().write(0, test.rig.noise(100)));
        }
        test.rig.close();
        for (Bay& bay : test.rig.bays()) {
            bay.isPlugged = true;
        }
        QVERIFY_FAILS(test.rig.open(), ErrorCode::Conflict, "never merged");
    }

    /// Had the returning half kept its old labels, it would start a second history, and the first could be preferred.
    void smallArrayThatWasWholeInBetweenKeepsOneHistory() {
        FilledArray test({.chunkBytes = 4096, .journalBlocks = 16, .stripeCount = 4, .groupSizes = {3}});
        test.unplug({d(1), d(2), d(3), p(1)});
        test.scrub();
        test.plugBack({d(1), d(2), d(3), p(1)});
        QCOMPARE(test.array().status().state, ArrayState::Healthy);
        test.rig.close();

        const auto reopenWithout = [&](const RoleSet& absent) {
            for (const Role role : RoleSet::everyone(3).roles()) {
                test.bay(role).isPlugged = !absent.has(role);
            }
            test.reopen();
        };
        reopenWithout(RoleSet({p(2), p(3), p(4), p(5)}));
        test.rig.write(0, 5000);
        reopenWithout(RoleSet({d(1), d(2)}));
        std::vector<std::uint8_t> bytes(5000);
        QVERIFY_FAILS(test.array().read(0, bytes), ErrorCode::Uncorrectable, "are all lost there");
        reopenWithout({});
        QVERIFY(test.array().status().setAside.empty());
        QVERIFY(test.rig.verifyAll());
    }

    void newerFormatIsRefusedAndUnknownFeatureIsReadOnly() {
        FilledArray test;
        test.rig.close();
        SimulatedDrive& drive = *test.bay(d(1)).drive;
        Label label = *decodeLabel(drive.peek(0, kLabelSlotBytes));
        label.readOnlyFeatures = 4;
        label.position.sequence += 10;
        drive.overwrite(0, encodeLabel(label).bytes());
        test.reopen();
        QVERIFY(test.rig.verifyAll());
        QVERIFY_FAILS(test.array().write(0, test.rig.noise(1)), ErrorCode::ReadOnly, "newer Fivefold");
        test.rig.close();

        ByteWriter future = beginFrame(kLabelMagic);
        future.field(kChecksumFormatVersion + 1);
        future.field(std::uint32_t{0});
        future.field(label.arrayUuid);
        drive.overwrite(0, finishFrame(future).bytes());
        QVERIFY_FAILS(test.rig.open(), ErrorCode::NewerFormat, "has format 3");

        ByteWriter featured = beginFrame(kLabelMagic);
        featured.field(kChecksumFormatVersion);
        featured.field(2 * kWideFieldFeature);
        featured.field(label.arrayUuid);
        drive.overwrite(0, std::vector<std::uint8_t>(kBlockSize));
        drive.overwrite(kTableBytes, finishFrame(featured).bytes());
        QVERIFY_FAILS(test.rig.open(), ErrorCode::NewerFormat, "features 0x2");
    }

    void damagedLabelsAreNamed() {
        FilledArray test;
        test.rig.close();
        SimulatedDrive& drive = *test.bay(d(1)).drive;
        for (const End end : kBothEnds) {
            for (const int slot : {0, 1}) {
                drive.overwrite(labelOffset(drive.info().sizeBytes, end, slot) + 100, test.rig.noise(4));
            }
        }
        QVERIFY_FAILS(identifyMember(*drive.open()), ErrorCode::DamagedLabel, "drive0 is damaged");
        QVERIFY_FAILS(identifyMember(*test.rig.addBay().drive->open()), ErrorCode::NoLabel, "no Fivefold label");
        QVERIFY(identifyMember(*test.bay(p(2)).drive->open())->role == p(2));
        test.reopen();
        QCOMPARE(test.state(d(1)), MemberState::Missing);
        QVERIFY(test.rig.verifyAll());
    }

    void runningArrayNeverRollsBackToMembersThatLeftEarlier() {
        FilledArray test({.chunkBytes = 4096, .journalBlocks = 16, .stripeCount = 4, .groupSizes = {3}});
        test.unplug({d(1), d(2), d(3), p(1)});
        test.rig.write(0, 100);
        QVERIFY_OK(test.array().sync());
        test.unplug({p(2), p(3), p(4), p(5)});
        test.plugBack({d(1), d(2), d(3), p(1)});
        QCOMPARE(test.array().status().state, ArrayState::Failed);
        std::vector<std::uint8_t> bytes(100);
        QVERIFY(!test.array().read(0, bytes));
        test.plugBack({p(2), p(3), p(4), p(5)});
        QVERIFY(test.rig.verifyAll());
    }

    void runningArrayKeepsItsOwnDevicesWhenCopiesTurnUp() {
        FilledArray test;
        Devices copies;
        for (const auto& drive : forkHistory(test)) {
            copies.push_back(drive->open());
        }
        copies.push_back(test.bay(d(1)).drive->clone("untouched copy")->open());
        QVERIFY_OK(test.array().rescan(copies));
        QCOMPARE(test.array().status().state, ArrayState::Healthy);
        QCOMPARE(test.array().status().setAside.size(), 12);
        QCOMPARE(test.member(d(1)).path, test.bay(d(1)).name());
        QVERIFY(test.rig.verifyAll());
    }

    void staleMemberAloneNeverPassesDataOffAsZeros() {
        FilledArray test;
        test.rig.trim({0, kStripe});
        test.reopen();
        test.unplug({d(1)});
        test.rig.write(0, 100);
        test.rig.close();
        std::vector<std::uint8_t> bytes(100);
        const auto alone = Array::open({test.bay(d(1)).drive->open()});
        QVERIFY_FAILS((*alone)->read(0, bytes), ErrorCode::Uncorrectable, "are all lost");
    }

    void spareWithAMembersStateIsImpossible() {
        FilledArray test;
        Label label = *decodeLabel(test.bay(d(1)).drive->peek(0, kLabelSlotBytes));
        for (const MemberRecord& spare : {MemberRecord{.isAttached = true}, MemberRecord{.isOffline = true},
                                          MemberRecord{.isFailed = true}, MemberRecord{.backlog = {.missedFrom = 1}}}) {
            label.members.push_back(spare);
            QVERIFY_FAILS(decodeLabel(encodeLabel(label).bytes()), ErrorCode::DamagedLabel, "impossible");
            label.members.pop_back();
        }
    }
};

FIVEFOLD_TEST(AssemblyTest)
#include "assembly_test.moc"
