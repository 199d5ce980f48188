#include "core/device/descriptor.h"
#include "core/service/machine/inventory.h"
#include "tests/ctl/machine.h"

#include <QtEndian>

#include <fcntl.h>

#include <csignal>

using namespace fivefold;
using namespace fivefold::test;

class DrivesTest : public QObject {
    Q_OBJECT

    static constexpr qint64 kDriveBytes = 16 << 20;

    static void partition(const Shell& shell, const QString& device) {
        const ProcessPtr sfdisk = shell.startTool("sfdisk " + device);
        sfdisk->process().write("label: gpt\n,8M\n");
        EXPECT_EXIT(sfdisk->wait(), 0);
        // A kernel that cannot read the table itself is told of the partition.
        shell.tool("partx --add " + device);
    }

    /// A version 1.2 superblock, as far as libblkid reads it.
    static QByteArray mdSuperblock() {
        QByteArray block(256, 0);
        qToLittleEndian<quint32>(0xa92b4efc, block.data());
        qToLittleEndian<quint32>(1, block.data() + 4);
        qToLittleEndian<quint64>(8, block.data() + 144);
        return block;
    }

private slots:
    void initTestCase() {
        if (!canUseLoops() || !hasTools({"mkfs.ext4", "sfdisk", "wipefs", "partx"})) {
            QSKIP("This needs root, loop devices, mkfs.ext4, sfdisk, partx and wipefs.");
        }
    }

    void whatIsInUseIsRefusedForcedOrNot() {
        Shell shell;
        Loops loops(shell);
        const QString create = "create tank --force " + loops.addMany(5, kDriveBytes) + " ";
        const QString mounted = loops.add(kDriveBytes);
        const QString disk = loops.add(kDriveBytes, "--partscan");
        partition(shell, disk);
        EXPECT_EXIT(shell.tool("mkfs.ext4 -q -L photos " + mounted), 0);
        EXPECT_EXIT(shell.tool("mkfs.ext4 -q " + disk + "p1"), 0);
        const Mounted first(shell, "-o ro " + mounted, "first");
        const Mounted second(shell, "-o ro " + disk + "p1", "second");
        QVERIFY(first.isMounted);
        QVERIFY(second.isMounted);
        QVERIFY(QFile::link(loops.devices[0], shell.path("link")));

        const QByteArray before = shell.fingerprint("disks");
        EXPECT_SAYS(shell.ctl(create + mounted), 2, "mounted on " + shell.path("first"));
        EXPECT_SAYS(shell.ctl(create + disk), 2, "through its partition");
        EXPECT_SAYS(shell.ctl(create + "link"), 2, "the same device");
        EXPECT_SAYS(shell.ctl(create + "disks/0.img"), 2, "attached as " + loops.devices[0]);
        QCOMPARE(shell.fingerprint("disks"), before);

        const QJsonValue drive = driveAt(shell, mounted);
        QCOMPARE(drive["size"].toInteger(), kDriveBytes);
        QCOMPARE(drive["sector_size"].toInt(), 512);
        QCOMPARE(drive["contents"], "a filesystem (ext4, \"photos\")");
        QCOMPARE(drive["used_by"], "mounted on " + shell.path("first"));
        QVERIFY(driveAt(shell, loops.devices[0])["refusal"].isNull());
    }

    void signaturesAreNamedAndForceWipesThem() {
        Shell shell;
        Loops loops(shell);
        // The odd sector puts GPT's second copy beyond the last whole block.
        const QString create = "create tank " + loops.addMany(5, kDriveBytes + 512) + " " +
                               loops.add(2 * kDriveBytes, "--sector-size 4096");
        EXPECT_EXIT(shell.tool("mkfs.ext4 -q " + loops.devices[0]), 0);
        partition(shell, loops.devices[1]);
        shell.write(loops.devices[2], mdSuperblock(), 4096);
        partition(shell, loops.devices[5]);
        const QByteArray before = shell.fingerprint("disks");
        const Ran refused = shell.ctl(create);
        for (const char* name : {"ext4", "gpt", "linux_raid_member"}) {
            EXPECT_SAYS(refused, 2, name);
            QVERIFY(shell.tool("wipefs -n " + loops.devices.join(' ')).out.contains(name));
        }
        QCOMPARE(refused.err.count("gpt"), 2);
        QCOMPARE(shell.fingerprint("disks"), before);

        QVERIFY(!driveAt(shell, loops.devices[1] + "p1").isNull());

        EXPECT_EXIT(shell.ctl(create + " --force"), 0);
        QCOMPARE(shell.ctl("drives --json").json()["drives"].toArray().size(), 6);
        QCOMPARE(driveAt(shell, loops.devices[1])["array"], "tank");
        QCOMPARE(driveAt(shell, loops.devices[1])["array_uuid"], shell.status().value("uuid"));
        const Ran left = shell.tool("wipefs -n " + loops.devices.join(' '));
        QVERIFY2(left.exit == 0, left.transcript());
        QVERIFY2(!left.out.contains("ext4") && !left.out.contains("raid"), left.transcript());
        for (const QString& device : loops.devices) {
            // The only table is the member's own.
            QCOMPARE(shell.tool("partx --show --noheadings --output NAME " + device).out.trimmed(), "Fivefold member");
        }
        QVERIFY(shell.fillTank(1 << 20));
        QVERIFY(shell.readsBack());
    }

    void aDiskThatJoinsLaterLosesItsPartitionsToo() {
        Shell shell;
        Loops loops(shell);
        EXPECT_EXIT(shell.ctl("create tank " + loops.addMany(6, kDriveBytes)), 0);
        for (const QString command : {"replace tank D1 ", "spare add tank ", "grow tank "}) {
            const QString disk = loops.add(kDriveBytes, "--partscan");
            partition(shell, disk);
            EXPECT_SAYS(shell.ctl(command + disk), 2, "gpt");
            QVERIFY(!driveAt(shell, disk + "p1").isNull());
            EXPECT_EXIT(shell.ctl(command + disk + " --force"), 0);
            QVERIFY2(driveAt(shell, disk + "p1").isNull(), qPrintable(command));
        }
    }

    void aHungDriveCountsAsLostAndHoldsNothingUp() {
        if (!canUseFuse()) {
            QSKIP("This needs /dev/fuse and fusermount3.");
        }
        // D1 is a loop device on the volume of another array, whose service can be stopped.
        Shell shell;
        EXPECT_EXIT(shell.ctl("create under --data 1 --size 16M --images under"), 0);
        const ProcessPtr under = shell.start("serve under --file under.volume");
        QVERIFY(under->process().waitForReadyRead());
        Loops loops(shell);
        const QString hanging = loops.attach("under.volume");
        EXPECT_EXIT(shell.ctl("create tank " + hanging + " " + loops.addMany(6, kDriveBytes)), 0);
        QVERIFY(shell.fillTank(2 << 20));
        qputenv("FIVEFOLD_IO_TIMEOUT", "5");
        const ProcessPtr service = shell.serve("--file volume");
        QVERIFY(service);

        for (int index = 0; index < 6; ++index) {
            shell.makeImage(QString("other%1").arg(index), kDriveBytes);
        }
        ProcessPtr creation;
        const auto wake = qScopeGuard([&] { under->signal(SIGCONT); });
        under->signal(SIGSTOP);
        QVERIFY(shell.readsBack());
        EVENTUALLY(shell.stateOf("D1") == "missing");
        // New members are compared with what every loop device rests on, the hung one too.
        creation = shell.start("create other other0 other1 other2 other3 other4 other5");
        QVERIFY(creation->process().waitForReadyRead());
        QVERIFY(shell.fillTank(1 << 20));
        // The kernel keeps a process until its last transfer returns, but all else is released before that.
        service->signal(SIGTERM);
        EVENTUALLY(!QFile::exists(shell.path("volume")));
        EVENTUALLY(Descriptor(::open(qPrintable(loops.devices[1]), O_RDONLY | O_EXCL)));

        under->signal(SIGCONT);
        EXPECT_EXIT(service->wait(), 0);
        EXPECT_EXIT(creation->wait(), 0);
        qunsetenv("FIVEFOLD_IO_TIMEOUT");
        EXPECT_SAYS(shell.ctl("rebuild tank"), 0, "Healthy");
        QVERIFY(shell.readsBack());
    }

    void aSlowDriveIsNamedInTheStatusAndAnAlert() {
        if (!hasTools({"nbdkit"})) {
            QSKIP("This needs nbdkit.");
        }
        Shell shell;
        shell.makeImage("slow.img", kDriveBytes);
        const ProcessPtr server = shell.startTool("nbdkit --foreground --exit-with-parent --pidfile nbd.pid --unix "
                                                  "nbd.sock --filter=delay file slow.img rdelay=200ms");
        EVENTUALLY(QFile::exists(shell.path("nbd.pid")));
        Loops loops(shell);
        EXPECT_EXIT(shell.ctl(QString("create tank nbd+unix:///?socket=%1 %2")
                                  .arg(shell.path("nbd.sock"), loops.addMany(6, kDriveBytes))),
                    0);
        QVERIFY(shell.fillTank(2 << 20));
        const ProcessPtr service = shell.serve();
        QVERIFY(service);
        EVENTUALLY(shell.readsBack() && shell.member("D1")["slow"].toBool());
        QCOMPARE(shell.stateOf("D1"), "online");
        QCOMPARE_GE(shell.member("D1")["read_latency_seconds"].toDouble(), 0.2);
        EXPECT_SAYS(shell.ctl("status tank"), 1, "It is slow: a read takes it");
        QVERIFY(shell.ctl("status tank --prometheus").out.contains("member_read_latency_seconds{"));
        EVENTUALLY(shell.ctl("status tank --json").out.contains("unreliable:D1"));
        EXPECT_EXIT(service->stop(SIGTERM), 0);
    }

    void aReplacementMayBeALittleSmallerOrHaveLargerSectors() {
        Shell shell;
        Loops loops(shell);
        constexpr qint64 kBytes = 64 << 20;
        EXPECT_EXIT(shell.ctl("create tank " + loops.addMany(6, kBytes)), 0);
        QVERIFY(shell.fillTank(2 << 20));
        const QJsonObject before = shell.status();

        const QString tooSmall = loops.add(kBytes * 9 / 10 / 512 * 512);
        shell.write(tooSmall, "precious");
        EXPECT_SAYS(shell.ctl("replace tank D1 " + tooSmall + " --force"), 2, "too small by 6.");
        QVERIFY(shell.read("disks/6.img").startsWith("precious"));
        EXPECT_EXIT(shell.ctl("replace tank D1 " + loops.add(kBytes * 9995 / 10000 / 512 * 512)), 0);
        EXPECT_EXIT(shell.ctl("replace tank P2 " + loops.add(kBytes, "--sector-size 4096")), 0);
        for (const char* key : {"size", "chunk_size"}) {
            QCOMPARE(shell.status()[key], before[key]);
        }
        QCOMPARE(shell.member("P2")["data_offset"], before["members"][2]["data_offset"]);
        shell.data.replace(777, 3, "odd");
        EXPECT_EXIT(shell.ctl("write tank - --offset 777", "odd"), 0);
        EXPECT_EXIT(shell.ctl("scrub tank --check"), 0);
        QVERIFY(shell.readsBack());
    }

    void anArrayIsFoundByItsLabelsAndHoldsItsDrives() {
        Shell shell;
        Loops loops(shell);
        EXPECT_EXIT(shell.ctl("create tank " + loops.addMany(6, kDriveBytes)), 0);
        QVERIFY(shell.fillTank(1 << 20));
        loops.reverse();
        QCOMPARE(shell.member("D1")["path"], loops.devices.last());
        QVERIFY(QDir(shell.path("state")).removeRecursively());
        EXPECT_SAYS(shell.ctl("list"), 0, "tank  healthy");

        const ProcessPtr service = shell.serve();
        QVERIFY(service);
        QVERIFY(shell.tool("mkfs.ext4 -q -F " + loops.devices[0]).exit != 0);
        QCOMPARE(driveAt(shell, loops.devices[0])["refusal"], "It is in use as P5 of the array tank.");
        // Damage beneath the block device is seen only if no cache stands in between.
        QVERIFY(shell.readsBack());
        shell.write("disks/0.img", shell.noise(4096), shell.member("D1")["data_offset"].toInt());
        EXPECT_SAYS(shell.ctl("scrub tank"), 0, "D1 was wrong in 1 block");
    }

    void theWindowsListSeesHotPlug() {
        Shell shell;
        Loops loops(shell);
        const QString first = loops.add(kDriveBytes);
        const QString second = loops.add(kDriveBytes);
        const Inventory inventory;
        EVENTUALLY(inventory.drives().size() == 2);
        EXPECT_EXIT(shell.tool("losetup --detach " + loops.devices.takeLast()), 0);
        EVENTUALLY(inventory.drives().size() == 1);
        QCOMPARE(inventory.drives()[0].drive.path, first.toStdString());
        EXPECT_EXIT(shell.tool("losetup " + second + " disks/1.img"), 0);
        loops.devices << second;
        EVENTUALLY(inventory.drives().size() == 2);
    }

    void anAcknowledgedSmartAlertReturnsOnlyWithNews() {
        Shell shell;
        Loops loops(shell);
        EXPECT_EXIT(shell.ctl("create tank " + loops.addMany(6, kDriveBytes)), 0);
        shell.writeScript(
            "bin/smartctl",
            QString("cd %1; case \"$*\" in *standby*%2) cat report; echo >>runs;; *) echo '{\"smartctl\":{}}';; esac")
                .arg(shell.path(""), loops.devices[2])
                .toUtf8());
        const QByteArray path = qgetenv("PATH");
        qputenv("PATH", shell.path("bin").toUtf8() + ":" + path);
        const auto restore = qScopeGuard([&] { qputenv("PATH", path); });
        const auto report = [&](int sectors) {
            shell.write("report",
                        QString("{\"smartctl\":{},\"smart_status\":{\"passed\":true},\"scsi_grown_defect_list\":%1}")
                            .arg(sectors)
                            .toUtf8());
        };
        const auto alert = [&] { return shell.status().value("alerts")[0]; };

        report(8);
        ProcessPtr service = shell.serve();
        EVENTUALLY(alert()["key"] == "smart:P2");
        EXPECT_SAYS(shell.ctl("status tank"), 1, "P2 reports trouble");
        EXPECT_EXIT(shell.ctl("alerts tank --ack smart:P2"), 0);
        EXPECT_EXIT(service->stop(SIGTERM), 0);

        service = shell.serve();
        EVENTUALLY(shell.read("runs").size() == 2);
        QTest::qWait(1000);
        QCOMPARE(alert()["acknowledged"], true);
        EXPECT_EXIT(shell.ctl("status tank"), 0);

        report(9);
        EXPECT_EXIT(shell.ctl("rescan tank"), 0);
        EVENTUALLY(alert()["acknowledged"] == false);
        EVENTUALLY(shell.history("alert").contains("9 reallocated"));
        QCOMPARE(shell.history("alert"),
                 "P2: The drive reports 8 reallocated sectors.\nP2: The drive reports 9 reallocated sectors.\n");
    }
};

FIVEFOLD_TEST(DrivesTest)
#include "drives_test.moc"
