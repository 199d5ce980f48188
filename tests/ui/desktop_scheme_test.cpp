#include "tests/support/test_registry.h"
#include "ui/shell/desktop_scheme.h"

#include <QDBusMessage>
#include <QDBusVirtualObject>
#include <QProcess>
#include <QScopeGuard>
#include <QTemporaryDir>

using namespace fivefold::ui;

namespace {

/// A desktop portal that prefers the dark.
class DarkPortal : public QDBusVirtualObject {
public:
    [[nodiscard]] QString introspect(const QString& /*path*/) const override { return {}; }

    bool handleMessage(const QDBusMessage& message, const QDBusConnection& bus) override {
        const QVariant twiceWrapped = QVariant::fromValue(QDBusVariant(QVariant::fromValue(QDBusVariant(1U))));
        return message.member() == "Read" &&
               message.arguments() == QVariantList{"org.freedesktop.appearance", "color-scheme"} &&
               bus.send(message.createReply(twiceWrapped));
    }
};

} // namespace

class DesktopSchemeTest : public QObject {
    Q_OBJECT

private slots:
    void followsThePortal() {
        const QTemporaryDir folder;
        const QString address = "unix:path=" + folder.filePath("bus");
        QProcess daemon;
        daemon.start("dbus-daemon", {"--session", "--nofork", "--print-address", "--address=" + address});
        if (!daemon.waitForStarted()) {
            QSKIP("dbus-daemon is not installed.");
        }
        const auto stop = qScopeGuard([&] {
            QDBusConnection::disconnectFromBus("portal");
            QDBusConnection::disconnectFromBus("window");
            daemon.kill();
            daemon.waitForFinished();
        });
        QVERIFY(daemon.waitForReadyRead());
        DarkPortal portal;
        QDBusConnection portalBus = QDBusConnection::connectToBus(address, "portal");
        QVERIFY(portalBus.registerService("org.freedesktop.portal.Desktop"));
        QVERIFY(portalBus.registerVirtualObject("/org/freedesktop/portal/desktop", &portal));

        const DesktopScheme desktop(QDBusConnection::connectToBus(address, "window"));
        QCOMPARE(currentScheme(), ColorScheme::Light);
        QTRY_COMPARE_WITH_TIMEOUT(currentScheme(), ColorScheme::Dark, 30000);

        QDBusMessage change = QDBusMessage::createSignal("/org/freedesktop/portal/desktop",
                                                         "org.freedesktop.portal.Settings", "SettingChanged");
        change.setArguments({"org.freedesktop.appearance", "color-scheme", QVariant::fromValue(QDBusVariant(0U))});
        QVERIFY(portalBus.send(change));
        QTRY_COMPARE_WITH_TIMEOUT(currentScheme(), ColorScheme::Light, 30000);
    }
};

FIVEFOLD_TEST(DesktopSchemeTest)
#include "desktop_scheme_test.moc"
