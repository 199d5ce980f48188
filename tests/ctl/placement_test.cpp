// Members that the rest of the machine has reused, wrapped, cut short or taken hold of.
#include "core/device/descriptor.h"
#include "tests/ctl/machine.h"

#include <fcntl.h>
#include <sys/file.h>

#include <csignal>

using namespace fivefold;
using namespace fivefold::test;

class PlacementTest : public QObject {
    Q_OBJECT

    static constexpr qint64 kDriveBytes = 32 << 20;

    static int partition(const Shell& shell, const QString& disk, const QByteArray& table = "label: dos\n2048,\n") {
        const ProcessPtr sfdisk = shell.startTool("sfdisk --quiet --wipe never --wipe-partitions never " + disk);
        sfdisk->process().write(table);
        return sfdisk->wait().exit;
    }

    static bool makeTankOn(Shell& shell, const QString& members) {
        return shell.ctl("create tank " + members).exit == 0 && shell.fillTank(2 << 20);
    }

    static QStringList setAsideReasons(const Shell& shell) {
        QStringList reasons;
        for (const QJsonValue device : shell.status()["set_aside"].toArray()) {
            reasons << device["reason"].toString();
        }
        return reasons;
    }

private slots:
    void initTestCase() {
        if (!hasTools({"mkfs.ext4", "mkswap", "sfdisk"})) {
            QSKIP("This needs mkfs.ext4, mkswap and sfdisk.");
        }
    }

    void aReusedMemberIsLeftAloneUntilTrusted_data() {
        QTest::addColumn<QString>("tool");
        QTest::addColumn<QString>("contents");
        QTest::addColumn<bool>("isServed");
        QTest::newRow("ext4") << "mkfs.ext4 -qF -E nodiscard" << "now holds ext4" << false;
        QTest::newRow("swap") << "mkswap" << "now holds swap" << false;
        QTest::newRow("ext4, under a service") << "mkfs.ext4 -qF -E nodiscard" << "now holds ext4" << true;
    }
    void aReusedMemberIsLeftAloneUntilTrusted() {
        QFETCH(QString, tool);
        QFETCH(QString, contents);
        QFETCH(bool, isServed);
        Shell shell;
        QVERIFY(shell.makeTank());
        const ProcessPtr service = isServed ? shell.serve() : nullptr;
        EXPECT_EXIT(shell.tool(tool + " images/D1.img"), 0);
        const QByteArray before = shell.read("images/D1.img");
        EXPECT_EXIT(shell.ctl("scrub tank"), 1);
        QVERIFY(shell.fillTank(1 << 20));
        EXPECT_SAYS(shell.ctl("status tank"), 1, contents.toUtf8());
        EXPECT_EXIT(shell.ctl("replace tank D1 images/D1.img"), 2);
        EXPECT_EXIT(shell.ctl("online tank D1"), 2);
        QVERIFY(shell.read("images/D1.img") == before);

        EXPECT_SAYS(shell.ctl("trust tank images/D1.img"), 0, "Healthy");
        EXPECT_SAYS(shell.ctl("scrub tank --check"), 0, "none damaged");
        QVERIFY(shell.readsBack());
    }

    void anEmptyPartitionTableMakesNoStranger_data() {
        QTest::addColumn<QByteArray>("table");
        QTest::newRow("DOS") << QByteArray("label: dos\n");
        QTest::newRow("GPT") << QByteArray("label: gpt\n");
    }
    void anEmptyPartitionTableMakesNoStranger() {
        QFETCH(QByteArray, table);
        Shell shell;
        QVERIFY(shell.makeTank());
        shell.write("images/D1.img", QByteArray(1 << 20, 0));
        QCOMPARE(partition(shell, "images/D1.img", table), 0);
        QCOMPARE(partition(shell, "images/D2.img", table), 0);
        EXPECT_EXIT(shell.ctl("status tank"), 0);
        EXPECT_SAYS(shell.ctl("scrub tank --check"), 0, "none damaged");
    }

    void aFilesystemInTheVolumeMakesNoStranger() {
        Shell shell;
        QVERIFY(shell.makeTank(1));
        shell.makeImage("filesystem", 6 << 20);
        EXPECT_EXIT(shell.tool("mkfs.ext4 -qF filesystem"), 0);
        EXPECT_EXIT(shell.ctl("write tank filesystem"), 0);
        shell.write("images/D1.img", QByteArray(1 << 20, 0));
        EXPECT_EXIT(shell.ctl("status tank"), 0);
    }

    void wholeDiskImagesAreRefusedWithTheReason() {
        Shell shell;
        QVERIFY(shell.makeTank(1));
        EXPECT_EXIT(shell.ctl("forget tank"), 0);
        for (const QString role : {"D1", "P1", "P2", "P3", "P4", "P5"}) {
            shell.write("disks/" + role, shell.read("images/" + role + ".img"), 1 << 20);
            QCOMPARE(partition(shell, "disks/" + role), 0);
        }
        const QByteArray before = shell.fingerprint("disks");
        const Ran read = shell.ctl("read disks - --length 4096");
        QVERIFY2(read.exit >= 2, read.transcript());
        QVERIFY2(read.err.contains("partition that starts at byte 1048576"), read.transcript());
        QCOMPARE(shell.fingerprint("disks"), before);
    }

    void lastPartitionsServeAsMembers() {
        if (!canUseLoops()) {
            QSKIP("This needs root and loop devices.");
        }
        Shell shell;
        Loops loops(shell);
        QString members;
        for (const QString& disk : loops.addMany(6, kDriveBytes).split(' ')) {
            QCOMPARE(partition(shell, disk), 0);
            shell.tool("partx --add " + disk);
            members += " " + disk + "p1";
        }
        QVERIFY(makeTankOn(shell, members));
        EXPECT_EXIT(shell.ctl("forget tank"), 0);
        QVERIFY(shell.readsBack());
        QCOMPARE(setAsideReasons(shell), QStringList());
    }

    void twoPathsToOneDriveAreOneDrive() {
        if (!canUseLoops()) {
            QSKIP("This needs root and loop devices.");
        }
        Shell shell;
        Loops loops(shell);
        QVERIFY(makeTankOn(shell, loops.addMany(6, kDriveBytes)));
        const QString second = loops.attach("disks/0.img");
        EXPECT_EXIT(shell.ctl("status tank"), 0);
        for (const QString& held : {loops.devices[0], second}) {
            const Descriptor holder(::open(qPrintable(held), O_RDONLY | O_EXCL | O_CLOEXEC));
            QVERIFY(shell.fillTank(1 << 20));
            EXPECT_EXIT(shell.ctl("status tank"), 0);
            QCOMPARE(setAsideReasons(shell), QStringList());
        }
    }

    void aHeldMemberIsNamedAndTakenBackOnceFree() {
        Shell shell;
        QVERIFY(shell.makeTank());
        Descriptor holder(::open(qPrintable(shell.path("images/D1.img")), O_RDONLY | O_CLOEXEC));
        QCOMPARE(::flock(holder.get(), LOCK_EX), 0);
        const ProcessPtr service = shell.serve();
        QVERIFY(service);
        EXPECT_SAYS(shell.ctl("status tank"), 1, "held by ctl_tests");
        QVERIFY(shell.fillTank(1 << 20));
        holder = Descriptor();
        EVENTUALLY(shell.status()["state"] == "healthy");
        QVERIFY(shell.readsBack());
    }

    void aWriteProtectedDriveIsNamedAndTakenBack() {
        if (!canUseLoops()) {
            QSKIP("This needs root and loop devices.");
        }
        Shell shell;
        Loops loops(shell);
        QVERIFY(makeTankOn(shell, loops.addMany(6, kDriveBytes)));
        const ProcessPtr service = shell.serve();
        QVERIFY(service);
        const auto unprotect = qScopeGuard([&] { shell.tool("blockdev --setrw " + loops.devices[0]); });
        EXPECT_EXIT(shell.tool("blockdev --setro " + loops.devices[0]), 0);
        QVERIFY(shell.fillTank(1 << 20));
        EVENTUALLY(setAsideReasons(shell) == QStringList{"write-protected"});
        EXPECT_EXIT(shell.tool("blockdev --setrw " + loops.devices[0]), 0);
        EVENTUALLY(shell.status()["state"] == "healthy");
        EXPECT_SAYS(shell.ctl("scrub tank --check"), 0, "none damaged");
    }

    void imagesThatAreCutShortAreLostAndNotExtended() {
        Shell shell;
        EXPECT_EXIT(shell.ctl("create tank --data 8 --size 8M --images images"), 0);
        QVERIFY(shell.fillTank(64 << 10));
        const ProcessPtr service = shell.serve();
        QVERIFY(service);
        for (const QString role : {"D1", "P1", "P2"}) {
            QVERIFY(QFile::resize(shell.path("images/" + role + ".img"), 0));
        }
        EXPECT_EXIT(shell.ctl("write tank - --offset 4M", "new"), 0);
        QVERIFY(shell.readsBack());
        QCOMPARE(shell.stateOf("D1"), "missing");
        QCOMPARE(shell.read("images/D1.img").size(), 0);
    }

    void aDeletedImageIsMissedOnAnyFilesystem() {
        if (!canUseLoops()) {
            QSKIP("This needs root, to mount a ramfs.");
        }
        Shell shell;
        const Mounted folder(shell, "-t ramfs none", "images");
        QVERIFY(folder.isMounted);
        QVERIFY(shell.makeTank());
        const ProcessPtr service = shell.serve();
        QVERIFY(service);
        QVERIFY(QFile::remove(shell.path("images/D1.img")));
        EVENTUALLY(shell.stateOf("D1") == "missing");
    }

    void aFullFilesystemIsNamedUntilThereIsRoom() {
        if (!canUseLoops()) {
            QSKIP("This needs root, to mount a tmpfs.");
        }
        Shell shell;
        const Mounted folder(shell, "-t tmpfs -o size=40m none", "images");
        QVERIFY(folder.isMounted);
        QVERIFY(shell.makeTank());
        const ProcessPtr service = shell.serve();
        QVERIFY(service);
        shell.tool("dd if=/dev/zero of=images/filler bs=4k");
        EXPECT_SAYS(shell.ctl("write tank -", shell.noise(1 << 20)), 3, "no space");
        EXPECT_SAYS(shell.ctl("status tank"), 1, "no space");
        QVERIFY(QFile::remove(shell.path("images/filler")));
        EVENTUALLY(shell.ctl("status tank").exit == 0);
    }
};

FIVEFOLD_TEST(PlacementTest)
#include "placement_test.moc"
