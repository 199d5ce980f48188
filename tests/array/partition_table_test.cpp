// The table that shows other programs that a member with checksums is in use.
#include "core/array/format/label.h"
#include "core/array/format/partition_table.h"
#include "core/device/signatures.h"
#include "tests/array/filled_array.h"

#include <QFile>
#include <QProcess>
#include <QTemporaryDir>

using namespace fivefold;
using namespace fivefold::test;

class PartitionTableTest : public QObject {
    Q_OBJECT

    static bool hasBothTables(const SimulatedDrive& drive, const Uuid& id) {
        return std::ranges::all_of(kBothEnds, [&](End end) {
            return std::ranges::equal(drive.peek(partitionTableOffset(end, drive.info()), kTableBytes),
                                      encodePartitionTable(end, drive.info(), id).bytes());
        });
    }

private slots:
    void fdiskFindsNoFault_data() {
        QTest::addColumn<int>("sectorBytes");
        QTest::newRow("512") << 512;
        QTest::newRow("4096") << 4096;
    }
    void fdiskFindsNoFault() {
        QFETCH(int, sectorBytes);
        const QTemporaryDir folder;
        QFile image(folder.filePath("member"));
        const DeviceInfo info{.sizeBytes = 64 << 20, .sectorBytes = sectorBytes};
        QVERIFY(image.open(QIODevice::WriteOnly));
        for (const End end : kBothEnds) {
            QVERIFY(image.seek(static_cast<qint64>(partitionTableOffset(end, info))));
            const AlignedBuffer table = encodePartitionTable(end, info, Uuid::fromRandom(1, 2));
            QCOMPARE(image.write(reinterpret_cast<const char*>(table.data()), kTableBytes), kTableBytes);
        }
        image.close();
        QProcess fdisk;
        fdisk.setEnvironment({"LC_ALL=C"});
        fdisk.start("/usr/sbin/fdisk", {"-b", QString::number(sectorBytes), "--list-details", image.fileName()});
        QVERIFY(fdisk.waitForFinished());
        QCOMPARE(fdisk.readAllStandardError(), "");
        const QByteArray listing = fdisk.readAllStandardOutput();
        QVERIFY2(listing.contains("35464F4C-4432-4D42-9A57-46495645464C") && listing.contains("Fivefold member"),
                 listing);
    }

    void everyMemberAndSpareHasOneAndALostOneIsMended() {
        FilledArray test(withChecksums());
        QVERIFY_OK(test.array().addSpare(test.rig.addBay().drive->open()));
        test.rig.close();
        test.bay(d(1)).drive->overwrite(0, std::vector<std::uint8_t>(1024));
        test.bay(d(2)).drive->overwrite(440, test.rig.noise(8));
        test.bay(d(3)).drive->resize(test.geometry.imageBytes() + (8 << 20));
        test.reopen();
        QCOMPARE(test.array().status().state, ArrayState::Healthy);
        for (const Bay& bay : test.rig.bays()) {
            const DevicePtr device = bay.drive->open();
            QVERIFY2(hasBothTables(*bay.drive, identifyMember(*device)->memberId), bay.name().c_str());
            QVERIFY(describeContents(*device)->english().contains("(gpt)"));
        }
    }

    /// The released program looks for labels only where format 1 keeps them, and refuses a higher version.
    void aLabelLiesWhereFormat1WouldLook() {
        FilledArray test(withChecksums());
        QVERIFY_OK(test.array().addSpare(test.rig.addBay().drive->open()));
        for (const Bay& bay : test.rig.bays()) {
            const auto slot = bay.drive->peek(labelOffset(bay.drive->info().sizeBytes, End::Back, 0), kLabelSlotBytes);
            QCOMPARE(frameBody(slot, kLabelMagic).value().front(), 2);
        }
    }

    void aMemberWhosePartitionWasFormattedIsLeftAlone() {
        FilledArray test(withChecksums());
        std::vector<std::uint8_t> swap(kBlockSize);
        swap[1024] = swap[1029] = 1;
        std::ranges::copy(std::string_view("SWAPSPACE2"), swap.end() - 10);
        Bay& bay = test.bay(d(2));
        bay.drive->overwrite(kPartitionOffset, swap);
        bay.changesWhenTaken = bay.drive->changeCount();
        test.rig.clock().sleep(std::chrono::seconds(1));
        test.rig.write(0, kStripe);
        test.reopen();
        test.rig.checkStrangersUntouched();
        QCOMPARE(test.array().status().setAside.at(0).obstacle, Obstacle::Reused);
        QVERIFY_OK(test.array().rescan(test.rig.pluggedDevices(), bay.name()));
        test.rebuild();
        QCOMPARE(test.array().status().state, ArrayState::Healthy);
    }

    void aBadSectorInTheTableDoesNotBlindTheGuardAndIsMended() {
        FilledArray test(withChecksums());
        for (const Role role : {d(1), d(2)}) {
            test.bay(role).drive->makeUnreadable(3 * kBlockSize, kBlockSize);
        }
        test.rig.reuse(test.bay(d(1)));
        test.rig.write(0, kStripe);
        QVERIFY_OK(test.array().sync());
        test.rig.checkStrangersUntouched();
        QCOMPARE(test.array().status().lostCount, 1);
        std::vector<std::uint8_t> table(kTableBytes);
        QVERIFY_OK(test.bay(d(2)).drive->open()->read(0, table));
    }

    void aShiftedMemberIsNeverTakenForItself() {
        FilledArray test(withChecksums());
        test.rig.close();
        test.bay(d(1)).isPlugged = false;
        for (std::uint64_t offset = kBlockSize; offset <= 3 * kLabelSlotBytes; offset += kBlockSize) {
            Devices devices = test.rig.pluggedDevices();
            devices.push_back(test.bay(d(1)).drive->shifted("shifted", offset)->open());
            const auto array = Array::open(devices, {.readOnly = true}, test.rig.environment());
            QVERIFY2((*array)->status().members[0].state == MemberState::Missing, qPrintable(QString::number(offset)));
        }
    }
};

FIVEFOLD_TEST(PartitionTableTest)
#include "partition_table_test.moc"
