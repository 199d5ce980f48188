#include "core/device/descriptor.h"
#include "tests/ctl/machine.h"
#include "tests/ctl/mock_service.h"

#include <QDBusArgument>
#include <QDBusUnixFileDescriptor>

#include <fcntl.h>

#include <csignal>

using namespace fivefold;
using namespace fivefold::test;

class BusTest : public QObject {
    Q_OBJECT

private slots:
    void initTestCase() {
        if (!hasTools({"dbus-daemon"})) {
            QSKIP("This needs dbus-daemon.");
        }
    }

    void alertsReachTheDesktopAsPlainText() {
        Shell shell;
        QVERIFY(shell.makeTank());
        const ProcessPtr bus = startPrivateBus(shell);
        QVERIFY(bus);
        QList<QDBusMessage> calls;
        const MockService desktop("org.freedesktop.Notifications", [&](const QDBusMessage& call) {
            calls << call;
            return call.createReply(1U);
        });
        QVERIFY(QFile::rename(shell.path("images/P2.img"), shell.path("images/<b>.img")));
        const ProcessPtr service = shell.serve();
        QVERIFY(QFile::remove(shell.path("images/<b>.img")));
        EVENTUALLY(!calls.empty());
        QCOMPARE(calls[0].member(), "Notify");
        QCOMPARE(calls[0].signature(), "susssasa{sv}i");
        const QString body = calls[0].arguments()[4].toString();
        QVERIFY2(body.startsWith("P2 is missing"), qPrintable(body));
        QVERIFY2(body.contains("&lt;b&gt;.img"), qPrintable(body));
    }

    void anOrdinaryUserGetsDrivesFromUDisks() {
        if (!canUseLoops()) {
            QSKIP("This needs root and loop devices.");
        }
        Shell shell;
        Loops loops(shell);
        const QString create = "create tank " + loops.addMany(6, 16 << 20);
        const auto asUser = [&](const QString& line) { return shell.ctlAs(65534, 65534, line); };
        EXPECT_SAYS(asUser(create), 2, "UDisks2 is not there to ask. Use `sudo fivefoldctl`");

        const ProcessPtr bus = startPrivateBus(shell);
        QVERIFY(bus);
        bool isAuthorised = false;
        QSet<int> writingFlags;
        const MockService udisks("org.freedesktop.UDisks2", [&](const QDBusMessage& call) {
            const QString device = call.path().replace("/org/freedesktop/UDisks2/block_devices/", "/dev/");
            if (!isAuthorised || !loops.devices.contains(device) || call.member() != "OpenDevice" ||
                call.interface() != "org.freedesktop.UDisks2.Block" || call.signature() != "sa{sv}") {
                return call.createErrorReply("org.freedesktop.UDisks2.Error.NotAuthorizedDismissed", "Dismissed");
            }
            const bool writes = call.arguments()[0] == "rw";
            const int flags = qdbus_cast<QVariantMap>(call.arguments()[1])["flags"].toInt();
            if (writes) {
                writingFlags << flags;
            }
            const Descriptor opened(::open(qPrintable(device), flags | (writes ? O_RDWR : O_RDONLY)));
            return opened ? call.createReply(QVariant::fromValue(QDBusUnixFileDescriptor(opened.get())))
                          : call.createErrorReply("org.freedesktop.UDisks2.Error.Failed", qt_error_string(errno));
        });
        EXPECT_SAYS(asUser(create), 2, "was not given the password");

        isAuthorised = true;
        EXPECT_EXIT(asUser(create), 0);
        shell.data = shell.noise(300000);
        shell.write("guest/in", shell.data);
        EXPECT_EXIT(asUser("write tank guest/in"), 0);
        QCOMPARE(writingFlags, QSet<int>{O_EXCL | O_DIRECT | O_CLOEXEC});
        QVERIFY(shell.readsBack());

        // Drives that may not be opened are not thereby missing.
        isAuthorised = false;
        EXPECT_SAYS(asUser("status tank"), 2, "You may not open");
    }
};

FIVEFOLD_TEST(BusTest)
#include "bus_test.moc"
