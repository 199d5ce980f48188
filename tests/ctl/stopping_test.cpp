#include "core/device/local_device.h"
#include "core/service/catalogue/catalogue.h"
#include "core/service/client/session.h"
#include "core/service/volume/volume_file.h"
#include "tests/ctl/machine.h"
#include "tests/ctl/nbd_client.h"

#include <fcntl.h>
#include <sys/wait.h>

#include <csignal>
#include <future>

using namespace fivefold;
using namespace fivefold::test;

class StoppingTest : public QObject {
    Q_OBJECT

    static bool canMount() { return canUseLoops() && hasTools({"mkfs.ext4", "unshare"}); }

    static ProcessPtr serveExt4(Shell& shell, const QString& options) {
        ProcessPtr service = shell.ctl("create tank --data 4 --size 64M --images images").exit == 0
                                 ? shell.serve("--file volume " + options)
                                 : nullptr;
        return service && shell.tool("mkfs.ext4 -qF -b 4096 volume").exit == 0 ? std::move(service) : nullptr;
    }

    static QByteArray noteOnVolume(const Shell& shell) {
        shell.ctl("read tank copy");
        return shell.tool("debugfs -R \"cat note\" copy").out;
    }

    static void writeUnsynced(const Shell& shell, const QString& name, const QByteArray& bytes) {
        QFile file(shell.path(name));
        QVERIFY(file.open(QFile::WriteOnly));
        QCOMPARE(file.write(bytes), bytes.size());
    }

    /// Kills this process while one of its threads waits for a read that another has taken.
    [[noreturn]] static void dieWaitingOnOwnVolume(const std::string& file) {
        const Geometry geometry = *Geometry::forVolume(1, 1 << 20);
        Devices devices(geometry.memberCount());
        for (std::size_t index = 0; index < devices.size(); ++index) {
            devices[index] = createImage(file + std::to_string(index), geometry.imageBytes()).value();
        }
        const std::unique_ptr<Array> array = Array::create({"tank", geometry}, devices).value();
        Volume volume(*array);
        const std::unique_ptr<VolumeFile> served = VolumeFile::mount(volume, {file}).value();
        const int opened = ::open(file.c_str(), O_RDONLY);
        const auto alone = volume.exclude();
        const std::uint64_t before = served->requestCount();
        std::thread([opened] {
            char byte = 0;
            std::ignore = ::pread(opened, &byte, 1, 0);
        }).detach();
        while (served->requestCount() == before) {
            std::this_thread::yield();
        }
        ::kill(::getpid(), SIGKILL);
        std::abort();
    }

private slots:
    void initTestCase() {
        if (!canUseFuse()) {
            QSKIP("This needs /dev/fuse and fusermount3.");
        }
    }

    void anOpenFileAndAnNbdClientAreServedUntilTheyGo() {
        if (!hasTools({"nbdkit"})) {
            QSKIP("This needs nbdkit.");
        }
        Shell shell;
        QVERIFY(shell.makeTank());
        const ProcessPtr service = shell.serve("--file volume --nbd nbd.sock");
        QVERIFY(service);
        NbdClient client = connectNbd(shell.path("nbd.sock"));
        const QString holder = QString("process %1 (ctl_tests) has %2 open").arg(::getpid()).arg(shell.path("volume"));
        {
            const Descriptor file = openFile(shell, "volume", O_RDWR);
            const Result<Done> detached = Session(findArray("tank").value()).call(DetachVolume{.unmount = true});
            QVERIFY(!detached);
            QVERIFY2(detached.error().message.english().contains(holder.toStdString()),
                     detached.error().message.english().c_str());
            QCOMPARE(volumeProblem(shell), "");
            service->signal(SIGTERM);
            EVENTUALLY(volumeProblem(shell).contains(holder));
            // A logout sends this after SIGTERM, and it does not insist.
            service->signal(SIGHUP);
            QCOMPARE(::pwrite(file.get(), "file", 4, 0), 4);
        }
        EVENTUALLY(
            volumeProblem(shell).contains("in use: an NBD client is connected to " + shell.path("nbd.sock") + "."));
        QCOMPARE(nbd_pwrite(client.get(), "nbd", 3, 4, 0), 0);
        client.reset();
        EXPECT_SAYS(service->wait(), 0, holder);
        QVERIFY(shell.history("volume").contains(holder));
        shell.data.replace(0, 7, "filenbd");
        QVERIFY(shell.readsBack());
    }

    void aWindowThatClosesServesItsUsersOn() {
        Shell shell;
        QVERIFY(shell.makeTank());
        auto window = std::make_unique<Session>(findArray("tank").value(), OwnerOptions{.kind = OwnerKind::Window});
        QVERIFY(window->call(AttachVolume{.file = shell.path("volume").toStdString()}));
        std::future<void> closing;
        const ProcessPtr writer = shell.startTool("dd of=volume conv=notrunc,fsync");
        EVENTUALLY(QFile::symLinkTarget(QString("/proc/%1/fd/1").arg(writer->process().processId())) ==
                   shell.path("volume"));
        closing = std::async(std::launch::async, [&] { window.reset(); });
        EVENTUALLY(volumeProblem(shell).contains("(dd) has"));
        writer->process().write("late");
        EXPECT_EXIT(writer->wait(), 0);
        closing.get();
        shell.data.replace(0, 4, "late");
        QVERIFY(shell.readsBack());
    }

    void theUsersOwnLoopDeviceIsWaitedFor() {
        if (!canMount()) {
            QSKIP("This needs root, loop devices, e2fsprogs and unshare.");
        }
        Shell shell;
        const ProcessPtr service = serveExt4(shell, "");
        QVERIFY(service);
        {
            const Mounted mounted(shell, "-o loop volume", "mnt");
            QVERIFY(mounted.isMounted);
            service->signal(SIGTERM);
            EVENTUALLY(volumeProblem(shell).contains("is mounted on " + shell.path("mnt")));
            writeUnsynced(shell, "mnt/note", "precious");
        }
        EXPECT_EXIT(service->wait(), 0);
        QCOMPARE(noteOnVolume(shell), "precious");
    }

    void aMountInAnotherNamespaceAndAnOpenDeviceAreWaitedFor() {
        if (!canMount()) {
            QSKIP("This needs root, loop devices, e2fsprogs and unshare.");
        }
        Shell shell;
        const ProcessPtr service = serveExt4(shell, "--loop");
        QVERIFY(service);
        const QString loop = loopOf(shell);
        shell.writeScript("container", "mkdir mnt && mount $1 mnt && echo ready && cat >mnt/note && umount mnt");
        const ProcessPtr container = shell.startTool("unshare --mount sh container " + loop);
        QVERIFY(container->process().waitForReadyRead());
        {
            const Descriptor device = openFile(shell, loop, O_RDONLY);
            EXPECT_SAYS(shell.ctl("write tank -", "x"), 2, "in the mount namespace of");
            service->signal(SIGTERM);
            EVENTUALLY(volumeProblem(shell).contains("in the mount namespace of"));
            container->process().write("precious");
            EXPECT_EXIT(container->wait(), 0);
            EVENTUALLY(volumeProblem(shell).contains("(ctl_tests) has " + loop + " open. It is"));
        }
        EXPECT_EXIT(service->wait(), 0);
        QCOMPARE(noteOnVolume(shell), "precious");
    }

    void aSecondSignalInsistsAndSavesWhatItCan() {
        if (!canMount()) {
            QSKIP("This needs root, loop devices, e2fsprogs and unshare.");
        }
        Shell shell;
        const ProcessPtr service = serveExt4(shell, "--loop");
        QVERIFY(service);
        const Mounted mounted(shell, loopOf(shell), "mnt");
        QVERIFY(mounted.isMounted);
        const Descriptor busy = openFile(shell, "mnt", O_RDONLY);
        service->signal(SIGTERM);
        EVENTUALLY(volumeProblem(shell).contains("(ctl_tests) is using " + shell.path("mnt")));
        writeUnsynced(shell, "mnt/note", "precious");
        EXPECT_EXIT(service->stop(SIGTERM), 0);
        QVERIFY(shell.history("volume").contains("stopped while in use"));
        shell.ctl("read tank replayed");
        shell.tool("e2fsck -fy replayed");
        QCOMPARE(shell.tool("debugfs -R \"cat note\" replayed").out, "precious");
    }

    void aProcessThatIsKilledWhileItWaitsOnItsOwnVolumeExits() {
        if (::geteuid() != 0) {
            QSKIP("This needs root.");
        }
        const Shell shell;
        const std::string file = shell.path("volume").toStdString();
        const pid_t child = ::fork();
        if (child == 0) {
            dieWaitingOnOwnVolume(file);
        }
        int status = 0;
        EVENTUALLY(::waitpid(child, &status, WNOHANG) == child);
        std::ignore = unmountDeadVolumeFile(file);
        QCOMPARE(WTERMSIG(status), SIGKILL);
    }

    void aServiceThatIsKilledWhileItUnmountsExits() {
        if (!canMount()) {
            QSKIP("This needs root, loop devices, e2fsprogs and unshare.");
        }
        Shell shell;
        ProcessPtr service = serveExt4(shell, "--loop");
        QVERIFY(service);
        const Mounted mounted(shell, loopOf(shell), "mnt");
        QVERIFY(mounted.isMounted);
        writeUnsynced(shell, "mnt/file", QByteArray(48 << 20, 'x'));
        service->signal(SIGTERM);
        // The mount leaves the table first, and then its data is written out.
        const QByteArray point = shell.path("mnt").toUtf8();
        for (const QDeadlineTimer deadline(30'000);
             shell.read("/proc/self/mounts").contains(point) && !deadline.hasExpired();) {
            QTest::qSleep(2);
        }
        service->signal(SIGKILL);
        EVENTUALLY(service->process().state() == QProcess::NotRunning);
        service = shell.serve("--file volume --loop");
        QVERIFY(service);
        EXPECT_EXIT(service->stop(SIGTERM), 0);
    }
};

FIVEFOLD_TEST(StoppingTest)
#include "stopping_test.moc"
