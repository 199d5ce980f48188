#include "tests/ctl/machine.h"
#include "tests/ctl/mock_service.h"

#include <QDBusUnixFileDescriptor>

#include <fcntl.h>
#include <poll.h>

using namespace fivefold;
using namespace fivefold::test;

class SleepTest : public QObject {
    Q_OBJECT

    static void announce(bool isSleeping) {
        QDBusMessage signal =
            QDBusMessage::createSignal("/org/freedesktop/login1", "org.freedesktop.login1.Manager", "PrepareForSleep");
        QVERIFY(QDBusConnection("org.freedesktop.login1").send(signal << isSleeping));
    }

    static bool isReleased(const Descriptor& lock) {
        pollfd end{.fd = lock.get(), .events = POLLIN};
        return ::poll(&end, 1, 0) == 1;
    }

private slots:
    void theVolumesUsersArePausedBeforeTheMachineSleeps() {
        if (::geteuid() != 0 || !canUseFuse() || !hasTools({"dbus-daemon"})) {
            QSKIP("This needs root, FUSE and dbus-daemon.");
        }
        Shell shell;
        QVERIFY(shell.makeTank());
        const ProcessPtr bus = startPrivateBus(shell);
        QVERIFY(bus);
        std::vector<Descriptor> locks;
        QVariantList asked;
        const MockService logind("org.freedesktop.login1", [&](const QDBusMessage& call) {
            std::array<int, 2> ends{-1, -1};
            std::ignore = ::pipe2(ends.data(), O_CLOEXEC);
            locks.emplace_back(ends[0]);
            asked = call.arguments();
            return call.createReply(QVariant::fromValue(QDBusUnixFileDescriptor(Descriptor(ends[1]).get())));
        });
        const ProcessPtr service = shell.serve("--file volume");
        QVERIFY(service);
        EVENTUALLY(locks.size() == 1);
        QCOMPARE(asked.value(0), "sleep");
        QCOMPARE(asked.value(3), "delay");

        const ProcessPtr writer = shell.startTool("dd of=volume conv=notrunc oflag=dsync bs=4");
        const QString process = QString("/proc/%1/").arg(writer->process().processId());
        EVENTUALLY(QFile::symLinkTarget(process + "fd/1") == shell.path("volume"));
        QVERIFY(!isReleased(locks[0]));
        announce(true);
        EVENTUALLY(isReleased(locks[0]));
        QVERIFY(shell.read(process + "status").contains("tracing stop"));
        writer->process().write("late");
        announce(false);
        EXPECT_EXIT(writer->wait(), 0);
        EVENTUALLY(locks.size() == 2);
        shell.data.replace(0, 4, "late");
        QVERIFY(shell.readsBack());
    }
};

FIVEFOLD_TEST(SleepTest)
#include "sleep_test.moc"
