#include "tests/ctl/machine.h"

#include <QDateTime>

using namespace fivefold;
using namespace fivefold::test;

/// Which drive is which, and what may be written to.
class DriveSafetyTest : public QObject {
    Q_OBJECT

    static constexpr qint64 kBytes = 16 << 20;

    /// Its only partition reaches to its end.
    static QString addPartitionedDisk(const Shell& shell, Loops& loops) {
        QString disk = loops.add(kBytes + (1 << 20), "--partscan");
        const ProcessPtr sfdisk = shell.startTool("sfdisk " + disk);
        sfdisk->process().write("label: dos\n2048,\n");
        sfdisk->wait();
        shell.tool("partx --add " + disk);
        return disk;
    }

private slots:
    void initTestCase() {
        if (!canUseLoops() || !hasTools({"mkfs.ext4", "sfdisk", "wipefs", "partx", "unshare"})) {
            QSKIP("This needs root, loop devices, mkfs.ext4, sfdisk, partx, unshare and wipefs.");
        }
    }

    void nothingUnderOrOverAMemberIsOverwritten() {
        Shell shell;
        Loops loops(shell);
        const QString disk = addPartitionedDisk(shell, loops);
        EXPECT_EXIT(shell.ctl("create other " + disk + "p1 " + loops.addMany(5, kBytes)), 0);
        QVERIFY(shell.makeTank(1));
        const QString inside = loops.attach("disks/1.img", "--offset 4M --sizelimit 10M");
        const QByteArray before = shell.fingerprint("disks");
        for (const QString& path : {disk, inside, QString("disks/0.img"), QString("disks/1.img")}) {
            EXPECT_SAYS(shell.ctl("read tank --force " + path), 2, "of the array other");
        }
        EXPECT_SAYS(shell.ctl("spare add tank " + inside), 2, "P1 of the array other");
        QCOMPARE(shell.fingerprint("disks"), before);

        const QString onMember = loops.attach("images/P1.img");
        for (const char* command : {"replace tank D1 ", "spare add tank ", "grow tank "}) {
            EXPECT_SAYS(shell.ctl(command + onMember + " --force"), 2, "P1 of the array tank, and in use");
        }
        shell.makeImage("big.img", 2 * kBytes);
        const QString halves = loops.attach("big.img") + " " + loops.attach("big.img", "--offset 8M");
        EXPECT_SAYS(shell.ctl("grow tank --force " + halves), 2, "overlap");
        QVERIFY(shell.readsBack());
    }

    void thePartitionInsideAMemberIsNoDrive_data() {
        QTest::addColumn<int>("sectorBytes");
        QTest::newRow("512") << 512;
        QTest::newRow("4096") << 4096;
    }

    void thePartitionInsideAMemberIsNoDrive() {
        QFETCH(int, sectorBytes);
        Shell shell;
        Loops loops(shell);
        for (int count = 0; count < 7; ++count) {
            loops.add(kBytes, QString("--partscan --sector-size %1").arg(sectorBytes));
        }
        const QStringList members = loops.devices.first(6);
        EXPECT_EXIT(shell.ctl("create tank " + members.join(' ')), 0);
        QVERIFY(shell.fillTank(1 << 20));
        for (const QString& member : members) {
            EXPECT_SAYS(shell.tool("blkid -p " + member), 0, "gpt");
            shell.tool("partx --add " + member);
            QVERIFY(QFile::exists(member + "p1"));
        }
        const QString inner = members[0] + "p1";
        QCOMPARE(shell.ctl("drives --json").json()["drives"].toArray().size(), 7);
        QCOMPARE(driveAt(shell, members[0])["contents"], "D1 of the array tank");
        const QByteArray before = shell.fingerprint("disks");
        for (const char* command : {"replace tank P1 ", "spare add tank ", "grow tank ", "read tank "}) {
            EXPECT_SAYS(shell.ctl(command + inner + " --force"), 2, "Fivefold member");
        }
        QCOMPARE(shell.fingerprint("disks"), before);
        EXPECT_EXIT(shell.ctl("forget tank"), 0);
        EXPECT_EXIT(shell.ctl("adopt " + members.join(' ') + " " + members.join("p1 ") + "p1"), 0);
        EXPECT_EXIT(shell.ctl("status tank"), 0);
        QCOMPARE(shell.status()["set_aside"], QJsonArray());

        EXPECT_EXIT(shell.ctl("replace tank D1 " + loops.devices[6]), 0);
        QCOMPARE(driveAt(shell, members[0])["former"], true);
        QVERIFY(driveAt(shell, inner).isNull());
        EXPECT_SAYS(shell.ctl("spare add tank " + members[0]), 2, members[0] + " holds D1 of the array tank");
        EXPECT_EXIT(shell.ctl("spare add tank --force " + members[0]), 0);
        QVERIFY(shell.readsBack());
    }

    void readOverwritesADriveThatHoldsSomethingOnlyByForce() {
        Shell shell;
        Loops loops(shell);
        QVERIFY(shell.makeTank(1));
        const QString drive = loops.add(kBytes);
        EXPECT_EXIT(shell.tool("mkfs.ext4 -q " + drive), 0);
        EXPECT_SAYS(shell.ctl("read tank " + drive), 2, "ext4");
        EXPECT_SAYS(shell.ctl("read tank disks/0.img"), 2, "attached as " + drive);
        EXPECT_SAYS(shell.ctl("read tank " + loops.add(1 << 20)), 2, "the copy needs");
        EXPECT_EXIT(shell.ctl("read tank --force " + drive), 0);
        QVERIFY(shell.read("disks/0.img").startsWith(shell.data));
    }

    void theVolumeIsNeverCopiedOntoItself() {
        if (!canUseFuse()) {
            QSKIP("This needs /dev/fuse and fusermount3.");
        }
        Shell shell;
        QVERIFY(shell.makeTank(1));
        EXPECT_EXIT(shell.ctl("create other --data 1 --size 1M --images other"), 0);
        const ProcessPtr service = shell.serve("--file volume");
        QVERIFY(service);
        EXPECT_SAYS(shell.ctl("write tank volume"), 2, "own volume");
        EXPECT_EXIT(shell.ctl("read other volume"), 0);
        QCOMPARE(shell.ctl("read tank - --length 1M").out, QByteArray(1 << 20, 0));
        Loops loops(shell);
        const QString loop = loops.attach("volume");
        EXPECT_SAYS(shell.ctl("write tank " + loop), 2, "own volume");
        EXPECT_SAYS(shell.ctl("read tank --force " + loop), 2, "on its volume");
        EXPECT_EXIT(shell.tool("mkfs.ext4 -q -F " + loop), 0);
        const Mounted mounted(shell, loop, "files");
        QVERIFY(mounted.isMounted);
        EXPECT_SAYS(shell.ctl("read tank files/copy"), 2, "on its volume");
    }

    void aDriveOfTheWrongKindIsRefusedWithTheReason() {
        Shell shell;
        Loops loops(shell);
        const QString five = loops.addMany(5, kBytes);
        const QString zoned = loops.add(kBytes);
        QVERIFY(shell.makeTank(1));
        // Only this one command sees the loop device as zoned.
        shell.write("zoned", "host-managed\n");
        shell.writeScript("as-zoned",
                          "mount --bind zoned /sys/block/" + zoned.mid(5).toUtf8() + "/queue/zoned && exec \"$@\"");
        const auto ctl = [&](const QString& line) {
            return shell.tool("unshare -m ./as-zoned " FIVEFOLDCTL " " + line);
        };
        EXPECT_SAYS(ctl("drives"), 0, "host-managed SMR");
        for (const QString& command :
             QStringList{"create new " + five, "replace tank D1", "spare add tank", "grow tank"}) {
            EXPECT_SAYS(ctl(command + " " + zoned + " --force"), 2, zoned + " is a host-managed SMR");
        }
    }

    void aMissingMemberIsNamedEvenIfOnlyCreateSawIt() {
        Shell shell;
        Loops loops(shell);
        EXPECT_EXIT(shell.ctl("create tank " + loops.addMany(6, kBytes)), 0);
        const QString gone = loops.devices.takeLast();
        EXPECT_EXIT(shell.tool("losetup --detach " + gone), 0);
        qputenv("FIVEFOLD_DRIVES", loops.devices.join(':').toUtf8());
        const QJsonValue seen = shell.member("P5")["last_seen"];
        QCOMPARE(seen["path"], gone);
        QCOMPARE(seen["model"], "Loop on 5.img");
        QVERIFY(QDateTime::fromString(seen["left"].toString(), Qt::ISODate).isValid());
        QVERIFY(shell.member("P5")["path"].isNull());
        QVERIFY(shell.member("P4")["last_seen"].isNull());
        const QString sentence = gone + " (Loop on 5.img), and has been gone since " + seen["left"].toString();
        EXPECT_SAYS(shell.ctl("status tank"), 1, sentence);
        const ProcessPtr service = shell.serve();
        EVENTUALLY(shell.ctl("alerts tank").out.contains(sentence.toUtf8()));
    }

    void onlyCurrentMembersAreShownAsSuch() {
        Shell shell;
        Loops loops(shell);
        const QString disk = addPartitionedDisk(shell, loops);
        EXPECT_EXIT(shell.ctl("create tank " + disk + "p1 " + loops.addMany(5, kBytes)), 0);
        QCOMPARE(driveAt(shell, disk + "p1")["role"], "D1");
        QVERIFY(driveAt(shell, disk)["array"].isNull());
        QVERIFY(driveAt(shell, disk)["contents"].toString().contains("dos"));

        const QString former = loops.devices[1];
        const QByteArray old = shell.read(former);
        EXPECT_EXIT(shell.ctl("replace tank P1 " + loops.add(kBytes)), 0);
        shell.write(former, old);
        QCOMPARE(driveAt(shell, former)["former"], true);
        QCOMPARE(driveAt(shell, loops.devices.last())["former"], false);
        QCOMPARE(shell.ctl("drives").out.count("P1 of the array tank (former)"), 1);

        const QString reused = loops.devices[2];
        EXPECT_EXIT(shell.tool("mkfs.ext4 -q -F -E nodiscard " + reused + " 8M"), 0);
        const QByteArray before = shell.read(reused);
        QVERIFY(driveAt(shell, reused)["role"].isNull());
        QVERIFY(driveAt(shell, reused)["contents"].toString().contains("ext4"));
        QVERIFY(shell.status()["summary"].toString().contains("ext4"));
        QCOMPARE(shell.status()["next"], "fivefoldctl replace tank P2 PATH");
        EXPECT_SAYS(shell.ctl("replace tank P2 " + reused), 2, "ext4");
        QCOMPARE(shell.read(reused), before);
        EXPECT_SAYS(shell.ctl("replace tank P2 --force " + reused), 0, "Healthy");

        EXPECT_EXIT(shell.ctl("forget tank"), 0);
        qputenv("FIVEFOLD_DRIVES", disk.toUtf8());
        QCOMPARE(shell.ctl("list --json").json()["arrays"].toArray(), QJsonArray());
    }

    void aUserWhoMayNotReadTheDrivesIsToldSo() {
        Shell shell;
        Loops loops(shell);
        EXPECT_EXIT(shell.ctl("create tank " + loops.addMany(6, kBytes)), 0);
        const Ran list = shell.ctlAs(4001, 4001, "list");
        EXPECT_SAYS(list, 0, "and 5 other drives: this user may not read them. Use `sudo fivefoldctl`");
        QVERIFY(!list.err.contains("No array is known"));
        QCOMPARE(shell.ctlAs(4001, 4001, "list --json").json()["unexamined"].toArray().size(), 6);
        EXPECT_SAYS(shell.ctlAs(4001, 4001, "status tank"), 2, "Could not look");
    }

    void twoStrangersOfOneNameStayAmbiguousAndAKnownArrayDoesNot() {
        Shell shell;
        Loops loops(shell);
        EXPECT_EXIT(shell.ctl("create tank " + loops.addMany(6, kBytes)), 0);
        EXPECT_EXIT(shell.ctl("forget tank"), 0);
        const QString ours = shell.ctl("create tank --json " + loops.addMany(6, kBytes)).json()["uuid"].toString();
        QCOMPARE(shell.ctl("list --json").json()["arrays"].toArray().size(), 2);
        QCOMPARE(shell.status()["uuid"], ours);

        QVERIFY(QDir(shell.path("state")).removeRecursively());
        EXPECT_EXIT(shell.ctl("list"), 0);
        EXPECT_SAYS(shell.ctl("status tank"), 2, "More than one array");
        EXPECT_EXIT(shell.ctl("forget " + ours), 0);
        EXPECT_EXIT(shell.ctl("list"), 0);
        EXPECT_EXIT(shell.ctl("status tank"), 0);
    }

    void smartctlGetsEachMembersType() {
        Shell shell;
        Loops loops(shell);
        EXPECT_EXIT(shell.ctl("create tank " + loops.addMany(6, kBytes)), 0);
        shell.writeScript("bin/smartctl", "echo \"$*\" >>" + shell.path("runs").toUtf8());
        const QByteArray path = qgetenv("PATH");
        qputenv("PATH", shell.path("bin").toUtf8() + ":" + path);
        const auto restore = qScopeGuard([&] { qputenv("PATH", path); });
        const ProcessPtr service = shell.serve();
        EXPECT_EXIT(shell.ctl("care tank --smart-type P1=megaraid,3"), 0);
        EVENTUALLY(shell.read("runs").contains(" -d megaraid,3 " + loops.devices[1].toUtf8() + "\n"));
        QVERIFY(!shell.read("runs").contains("megaraid,3 " + loops.devices[0].toUtf8() + "\n"));
    }
};

FIVEFOLD_TEST(DriveSafetyTest)
#include "drive_safety_test.moc"
