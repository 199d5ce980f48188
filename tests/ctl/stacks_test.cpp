#include "core/service/catalogue/catalogue.h"
#include "core/service/client/session.h"
#include "tests/ctl/machine.h"
#include "tests/ctl/nbd_client.h"

#include <fcntl.h>

#include <csignal>

using namespace fivefold;
using namespace fivefold::test;

/// What stands on the volume file: the loop device, its partitions, the user's own loop devices, and nbdkit.
class StacksTest : public QObject {
    Q_OBJECT

    static pid_t nbdkitOf(const Shell& shell) {
        const QByteArray socket = shell.path("sockets/nbd").toUtf8();
        for (const QString& process : QDir("/proc").entryList(QDir::Dirs)) {
            if (shell.read("/proc/" + process + "/comm") == "nbdkit\n" &&
                shell.read("/proc/" + process + "/cmdline").contains(socket)) {
                return process.toInt();
            }
        }
        qFatal("The export has no nbdkit.");
    }

private slots:
    void initTestCase() {
        if (!canUseFuse() || !canUseLoops() || !hasTools({"nbdkit", "sfdisk", "partx", "mkfs.ext4"})) {
            QSKIP("This needs root, FUSE, loop devices, nbdkit, fdisk and e2fsprogs.");
        }
    }

    void everyWayInBecomesWritableWithTheArray() {
        Shell shell;
        QVERIFY(shell.makeTank());
        shell.pull("P1 P2 P3 P4 P5");
        const ProcessPtr service = shell.serve("--file volume --loop --nbd nbd.sock");
        QVERIFY(service);
        const QString loop = loopOf(shell);
        QCOMPARE(openFile(shell, "volume", O_RDWR) ? 0 : errno, EROFS);
        QCOMPARE(shell.tool("blockdev --getro " + loop).out, "1\n");
        QCOMPARE(nbd_is_read_only(connectNbd(shell.path("nbd.sock")).get()), 1);
        const Descriptor reader = openFile(shell, loop, O_RDONLY);

        shell.putBack("P1 P2 P3 P4 P5");
        EVENTUALLY(shell.tool("blockdev --getro " + loop).out == "0\n");
        shell.write(loop, "loop", 0);
        shell.write("volume", "file", 4096);
        QCOMPARE(nbd_pwrite(connectNbd(shell.path("nbd.sock")).get(), "nbd", 3, 8192, LIBNBD_CMD_FLAG_FUA), 0);
        shell.data.replace(0, 4, "loop").replace(4096, 4, "file").replace(8192, 3, "nbd");
        QVERIFY(shell.readsBack());
    }

    void partitionsAppearAndAreSeenThrough() {
        Shell shell;
        EXPECT_EXIT(shell.ctl("create tank --data 4 --size 64M --images images"), 0);
        ProcessPtr service = shell.serve("--file volume --loop");
        QVERIFY(service);
        shell.write("table", "label: dos\n,32M\n,\n");
        EXPECT_EXIT(shell.tool("sh -c \"sfdisk -q " + loopOf(shell) + " <table\""), 0);
        EXPECT_EXIT(service->stop(SIGTERM), 0);
        service = shell.serve("--file volume --loop");
        QVERIFY(service);
        const QString loop = loopOf(shell);
        EXPECT_EXIT(shell.tool("mkfs.ext4 -q " + loop + "p1"), 0);
        EXPECT_SAYS(shell.ctl("spare add tank --force " + loop + "p2"), 2, "own volume");
        const Mounted mounted(shell, loop + "p1", "mnt");
        QVERIFY(mounted.isMounted);
        EXPECT_SAYS(shell.ctl("write tank -", "x"), 2, loop + "p1 is mounted on");
        EXPECT_SAYS(shell.ctl("spare add tank mnt/new/folder/spare.img"), 2, "own volume");
        const auto targets = Session(findArray("tank").value())
                                 .call(InspectTargets{{shell.path("new.img").toStdString(), loop.toStdString()}});
        QCOMPARE(targets.value().at(0).refusal.english(), "");
        QVERIFY(targets.value().at(1).refusal.english().contains("own volume"));
        EXPECT_EXIT(service->stop(SIGTERM), 0);
        QVERIFY(!shell.read("/proc/self/mounts").contains(shell.path("mnt").toUtf8()));
    }

    void theUsersOwnLoopDevicesAreSeenThrough() {
        Shell shell;
        EXPECT_EXIT(shell.ctl("create tank --data 4 --size 64M --images images"), 0);
        const ProcessPtr service = shell.serve("--file volume");
        QVERIFY(service);
        EXPECT_EXIT(shell.tool("mkfs.ext4 -qF volume"), 0);
        const Mounted mounted(shell, "-o loop volume", "mnt");
        QVERIFY(mounted.isMounted);
        EXPECT_SAYS(shell.ctl("write tank -", "x"), 2, "is mounted on");
        Loops loops(shell);
        shell.makeImage("mnt/inner.img", 32 << 20);
        const QString inner = loops.attach("mnt/inner.img");
        const QString outer = loops.attach(inner);
        QVERIFY(QFile::link(shell.path("volume"), shell.path("link")));
        for (const QString& path : {inner, outer, QString("link"), QString("mnt/inner.img")}) {
            EXPECT_SAYS(shell.ctl("spare add tank --force " + path), 2, "own volume");
        }
        EXPECT_EXIT(shell.ctl("spare add tank beside.img"), 0);
    }

    void aKilledNbdkitIsRestartedOrReported() {
        Shell shell;
        QVERIFY(shell.makeTank());
        QDir().mkpath(shell.path("sockets"));
        const ProcessPtr service = shell.serve("--nbd sockets/nbd");
        QVERIFY(service);
        ::kill(nbdkitOf(shell), SIGKILL);
        EVENTUALLY(shell.history("volume").contains("started again"));
        QCOMPARE(nbd_get_size(connectNbd(shell.path("sockets/nbd")).get()), 6 << 20);

        QVERIFY(QDir(shell.path("sockets")).removeRecursively());
        EVENTUALLY(volumeProblem(shell).contains("was removed"));
        ::kill(nbdkitOf(shell), SIGKILL);
        EVENTUALLY(volumeProblem(shell).contains("the NBD export is down"));
        QDir().mkpath(shell.path("sockets"));
        EVENTUALLY(volumeProblem(shell).isEmpty());
        QVERIFY(connectNbd(shell.path("sockets/nbd")));
    }
};

FIVEFOLD_TEST(StacksTest)
#include "stacks_test.moc"
