#include "core/device/descriptor.h"
#include "tests/ctl/machine.h"
#include "tests/ctl/nbd_client.h"

#include <fcntl.h>

#include <csignal>

using namespace fivefold;
using namespace fivefold::test;

class VolumeTest : public QObject {
    Q_OBJECT

    static void makeTree(Shell& shell, const QString& folder) {
        for (int index = 0; index < 30; ++index) {
            shell.write(QString("%1/%2/%3.bin").arg(folder).arg(index % 4).arg(index), shell.noise(1 + index * 9973));
        }
    }

private slots:
    void initTestCase() {
        if (!canUseFuse()) {
            QSKIP("This needs /dev/fuse and fusermount3.");
        }
    }

    void theFileReadsWritesAndPunchesHoles() {
        Shell shell;
        QVERIFY(shell.makeTank());
        const ProcessPtr service = shell.serve("--file volume");
        QVERIFY(service);
        QVERIFY(shell.read("volume") == shell.data);
        shell.write("volume", "through the file", 1001);
        EXPECT_EXIT(shell.ctl("write tank - --offset 5001", "through the socket"), 0);
        shell.data.replace(1001, 16, "through the file").replace(5001, 18, "through the socket");
        {
            const Descriptor file(::open(qPrintable(shell.path("volume")), O_RDWR | O_TRUNC));
            QCOMPARE(::fallocate(file.get(), FALLOC_FL_PUNCH_HOLE | FALLOC_FL_KEEP_SIZE, 100000, 2 << 20), 0);
            QCOMPARE(::pwrite(file.get(), "x", 1, 6 << 20), -1);
            QCOMPARE(errno, ENOSPC);
        }
        shell.data.replace(100000, 2 << 20, QByteArray(2 << 20, 0));
        QVERIFY(shell.read("volume") == shell.data);
        QVERIFY(shell.status()["written"].toInt() < 5 << 20);

        EXPECT_SAYS(shell.ctl("spare add tank volume --force"), 2, "own volume");
        EXPECT_EXIT(shell.ctl("grow tank images/D7.img"), 0);
        QCOMPARE(QFileInfo(shell.path("volume")).size(), 7 << 20);
        EXPECT_EXIT(service->stop(SIGINT), 0);
        QVERIFY(!QFile::exists(shell.path("volume")));
        QVERIFY(shell.readsBack());
    }

    void lostDataIsAnErrorAndReadOnlyWritesNothing() {
        Shell shell;
        QVERIFY(shell.makeTank());
        for (const char* role : {"D1", "D2", "D3", "D4", "P1"}) {
            shell.corrupt(role, 4096, 4096);
        }
        shell.corrupt("D1", 0, 4096);
        const QByteArray before = shell.fingerprint();
        shell.write("taken", "mine");
        EXPECT_SAYS(shell.ctl("serve tank --read-only --file taken"), 2, "would be hidden");
        const ProcessPtr service = shell.serve("--file volume --read-only");
        QVERIFY(service);
        QVERIFY(!QFile(shell.path("volume")).open(QFile::ReadWrite));
        EXPECT_SAYS(shell.ctl("write tank -", "x"), 2, "read-only");
        {
            const Descriptor file(::open(qPrintable(shell.path("volume")), O_RDONLY));
            QByteArray block(4096, 0);
            QCOMPARE(::pread(file.get(), block.data(), 4096, 4096), -1);
            QCOMPARE(errno, EIO);
            QCOMPARE(::pread(file.get(), block.data(), 4096, 0), 4096);
            QVERIFY(block == shell.data.left(4096));
        }
        EXPECT_EXIT(service->stop(SIGTERM), 0);
        QCOMPARE(shell.fingerprint(), before);
    }

    void anOrdinaryUserServesAndClearsUpAfterAKill() {
        if (::geteuid() != 0 || (QFile::permissions("/dev/fuse") & QFile::WriteOther) == 0 || !hasTools({"setpriv"})) {
            QSKIP("This needs root, setpriv, and a /dev/fuse that is open to everyone.");
        }
        constexpr uid_t kNobody = 65534;
        const Shell shell;
        const auto asNobody = [&](const QString& line) {
            return shell.tool("setpriv --reuid 65534 --regid 65534 --clear-groups " + line);
        };
        EXPECT_EXIT(shell.ctlAs(kNobody, kNobody, "demo"), 0);
        EXPECT_SAYS(shell.ctlAs(kNobody, kNobody, "serve demo --loop"), 2, "needs root");
        for (const int signal : {SIGKILL, SIGTERM}) {
            const ProcessPtr service = shell.startAs(kNobody, kNobody, "serve demo --file guest/volume");
            QVERIFY(service->process().waitForReadyRead());
            QCOMPARE(asNobody("head -c 2 guest/volume").out, signal == SIGKILL ? "P6" : "P7");
            EXPECT_EXIT(asNobody("sh -c \"printf P7 | dd of=guest/volume conv=notrunc,fsync\""), 0);
            service->stop(signal);
        }
        QVERIFY(!shell.read("/proc/self/mounts").contains(shell.path("guest").toUtf8()));
    }

    void ext4SurvivesLostAndCorruptMembers() {
        if (!canUseLoops() || !hasTools({"mkfs.ext4", "e2fsck"})) {
            QSKIP("This needs root, loop devices and e2fsprogs.");
        }
        Shell shell;
        EXPECT_EXIT(shell.ctl("create tank --data 6 --size 48M --images images"), 0);
        makeTree(shell, "tree");
        ProcessPtr service = shell.serve("--loop");
        QVERIFY(service);
        EXPECT_EXIT(shell.tool("mkfs.ext4 -q " + loopOf(shell)), 0);
        {
            const Mounted mounted(shell, loopOf(shell), "mnt");
            QVERIFY(mounted.isMounted);
            EXPECT_EXIT(shell.tool("cp -r tree mnt/before"), 0);
            EXPECT_EXIT(shell.tool("sync -f mnt"), 0);
            EXPECT_SAYS(shell.ctl("write tank -", "x"), 2, "mounted");
            for (const QString line :
                 {"spare add tank mnt/spare.img", "grow tank mnt/more.img", "replace tank D1 mnt/new.img"}) {
                EXPECT_SAYS(shell.ctl(line), 2, "own volume");
            }
            const ProcessPtr copying = shell.startTool("cp -r tree mnt/during");
            shell.pull("D2 P1");
            shell.corrupt("D1", 0, 2 << 20);
            EXPECT_EXIT(copying->wait(), 0);
            // The service unmounts the filesystem before it takes away what that stands on.
            EXPECT_EXIT(service->stop(SIGTERM), 0);
            QVERIFY(!QFile::exists(shell.path("mnt/before")));
        }
        service = shell.serve("--loop");
        QVERIFY(service);
        EXPECT_EXIT(shell.tool("e2fsck -fn " + loopOf(shell)), 0);
        const Mounted again(shell, loopOf(shell), "mnt");
        EXPECT_EXIT(shell.tool("diff -r tree mnt/before"), 0);
        EXPECT_EXIT(shell.tool("diff -r tree mnt/during"), 0);
        QVERIFY(shell.member("D1")["wrong_blocks"].toInt() > 0);
    }

    void eachWayInIsSetUpForTheStripe() {
        if (!canUseLoops() || !hasTools({"nbdkit"})) {
            QSKIP("This needs root, loop devices and nbdkit.");
        }
        Shell shell;
        EXPECT_EXIT(shell.ctl("create tank --data 6 --size 48M --images images"), 0);
        const ProcessPtr service = shell.serve("--file volume --loop --nbd nbd.sock");
        QVERIFY(service);
        const QString loop = loopOf(shell);
        QCOMPARE(shell.tool("losetup --noheadings --output DIO " + loop).out.trimmed(), "1");
        // Eleven stripes of 384 KiB are the first to reach 4 MiB.
        QCOMPARE(shell.tool("blockdev --getra " + loop).out.trimmed().toInt(), 11 * 384 * 2);
        QCOMPARE(shell.tool("stat --format=%o volume").out.trimmed().toInt(), 128 << 10);
        QCOMPARE(nbd_get_block_size(connectNbd(shell.path("nbd.sock")).get(), LIBNBD_SIZE_PREFERRED), 128 << 10);
        EXPECT_EXIT(service->stop(SIGTERM), 0);
    }

    void aKilledServiceKeepsSyncedWritesAndIsClearedUpAfter() {
        if (!canUseLoops()) {
            QSKIP("This needs root and loop devices.");
        }
        Shell shell;
        QVERIFY(shell.makeTank());
        ProcessPtr service = shell.serve("--file volume --loop");
        QVERIFY(service);
        shell.write(loopOf(shell), "synced", 4096);
        shell.data.replace(4096, 6, "synced");
        service->stop(SIGKILL);

        service = shell.serve("--file volume --loop");
        QVERIFY(service);
        QVERIFY(shell.readsBack());
        const QString loop = loopOf(shell);
        EXPECT_EXIT(shell.ctl("grow tank images/D7.img"), 0);
        // At once, for the resize2fs that comes next.
        QCOMPARE(shell.tool("blockdev --getsize64 " + loop).out.trimmed().toInt(), 7 << 20);
        EXPECT_EXIT(service->stop(SIGTERM), 0);
        QVERIFY(!shell.tool("losetup --list").out.contains(shell.path("volume").toUtf8()));
        QVERIFY(!shell.read("/proc/self/mounts").contains(shell.path("volume").toUtf8()));
    }

    void fioVerifiesRandomWrites() {
        if (!hasTools({"fio"})) {
            QSKIP("This needs fio.");
        }
        Shell shell;
        QVERIFY(shell.makeTank());
        shell.pull("D3");
        const ProcessPtr service = shell.serve("--file volume");
        QVERIFY(service);
        EXPECT_EXIT(
            shell.tool("fio --name=check --filename=volume --rw=randwrite --bsrange=512-64k --size=3M --numjobs=2 "
                       "--offset_increment=3M --fsync=32 --verify=crc32c --verify_fatal=1"),
            0);
        EXPECT_SAYS(shell.ctl("scrub tank --check"), 1, "none damaged");
    }

    void qemuComparesAndWritesOverNbd() {
        if (!hasTools({"nbdkit", "qemu-img"})) {
            QSKIP("This needs nbdkit and qemu-img.");
        }
        Shell shell;
        QVERIFY(shell.makeTank());
        shell.write("expected", shell.data);
        const ProcessPtr service = shell.serve("--nbd nbd.sock");
        QVERIFY(service);
        QVERIFY((QFile::permissions(shell.path("nbd.sock")) & (QFile::WriteGroup | QFile::WriteOther)) == 0);
        const QString uri = "nbd+unix:///?socket=" + shell.path("nbd.sock");
        shell.pull("D1 D6");
        EXPECT_EXIT(shell.tool("qemu-img compare -f raw -F raw expected " + uri), 0);
        shell.data = shell.noise(6 << 20);
        shell.write("expected", shell.data);
        EXPECT_EXIT(shell.tool("qemu-img compare -f raw -F raw expected " + uri), 1);
        EXPECT_EXIT(shell.tool("qemu-img convert -n -f raw -O raw expected " + uri), 0);
        EXPECT_EXIT(service->stop(SIGTERM), 0);
        QVERIFY(!QFile::exists(shell.path("nbd.sock")));
        QVERIFY(shell.readsBack());
    }
};

FIVEFOLD_TEST(VolumeTest)
#include "volume_test.moc"
