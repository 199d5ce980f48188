#include "core/device/descriptor.h"
#include "tests/ctl/machine.h"
#include "tests/ctl/mock_service.h"
#include "tests/ui/user.h"

#include <QDBusArgument>
#include <QDBusUnixFileDescriptor>
#include <QThread>

#include <fcntl.h>
#include <sys/fsuid.h>
#include <unistd.h>

using namespace fivefold;
using namespace fivefold::test;

/// A window that may not open the drives itself.
class UdisksTest : public QObject {
    Q_OBJECT

private:
    static constexpr uid_t kNobody = 65534;

    /// The test keeps root as its saved id, which lets this one thread open a drive as the real UDisks2 would.
    static QDBusMessage openDrive(const QDBusMessage& call, const QStringList& drives) {
        const QString device = call.path().replace("/org/freedesktop/UDisks2/block_devices/", "/dev/");
        const int flags = qdbus_cast<QVariantMap>(call.arguments().value(1))["flags"].toInt() |
                          (call.arguments().value(0) == "rw" ? O_RDWR : O_RDONLY);
        ::setfsuid(0);
        const Descriptor opened(drives.contains(device) ? ::open(qPrintable(device), flags) : -1);
        const QString cause = qt_error_string(errno);
        ::setfsuid(kNobody);
        return opened ? call.createReply(QVariant::fromValue(QDBusUnixFileDescriptor(opened.get())))
                      : call.createErrorReply("org.freedesktop.UDisks2.Error.Failed", cause);
    }

private slots:
    void explainsItsLackAndThenUsesIt() {
        if (!canUseLoops() || !hasTools({"dbus-daemon"})) {
            QSKIP("This needs root, loop devices and dbus-daemon.");
        }
        User user;
        Loops loops(user.shell());
        loops.addMany(6, 16 << 20);
        const ProcessPtr bus = startPrivateBus(user.shell());
        QVERIFY(bus);
        // While still root: with mixed ids, libdbus would ignore the private bus's address and seek the machine's own.
        if (!QDBusConnection::systemBus().isConnected()) {
            QSKIP("This needs a process of its own, since libdbus keeps the first address that it sees.");
        }
        EXPECT_EXIT(user.shell().tool("chown -R 65534 ."), 0);
        QCOMPARE(::setresuid(kNobody, kNobody, 0), 0);
        const auto restore = qScopeGuard([&] {
            user.quit();
            QCOMPARE(::setresuid(0, 0, 0), 0);
        });

        user.start();
        QVERIFY(user.click("drivesPage"));
        QVERIFY(user.sees("Contents unknown"));
        QVERIFY(user.sees("UDisks2 is not there to ask. Use `sudo fivefoldctl`"));
        user.glance("drives-denied");
        QVERIFY(user.click("createFromDrives"));
        QVERIFY(user.type("name", "tank"));
        QVERIFY(user.click("submit"));
        for (const QString& drive : loops.devices) {
            QVERIFY(user.clickRow("drives", drive + " |"));
        }
        QVERIFY(user.sees("This array cannot be made."));
        QVERIFY(user.sees("have a service own the array"));
        user.glance("wizard-denied");
        user.quit();

        // On a thread of its own, since the window waits for its arrays as it closes.
        MockService udisks("org.freedesktop.UDisks2",
                           [&](const QDBusMessage& call) { return openDrive(call, loops.devices); });
        QThread daemon;
        udisks.moveToThread(&daemon);
        daemon.start();
        const auto stop = qScopeGuard([&] {
            user.quit();
            daemon.quit();
            daemon.wait();
        });
        user.start();
        QVERIFY(user.planOnFreeDrives("tank"));
        QVERIFY(user.click("submit"));
        QVERIFY(user.sees("Step 4 of 4"));
        QVERIFY(user.click("cancel"));
        QVERIFY(user.sees("Healthy"));
        const QByteArray stored = noise(300'000);
        QVERIFY(writeFile(user.path("stored"), stored));
        QVERIFY(user.click("more"));
        QVERIFY(user.chooseEntry("Store a file"));
        QVERIFY(user.type("file", user.path("stored")));
        QVERIFY(user.click("submit"));
        QVERIFY(user.sees("Stored"));
        user.quit();
        user.start();
        QVERIFY(user.sees("Healthy"));
        QCOMPARE(user.readBack(stored.size()), stored);
    }
};

FIVEFOLD_TEST(UdisksTest)
#include "udisks_test.moc"
