#include "ui/shell/tray_icon.h"

#include "ui/widgets/glyph.h"
#include "ui/widgets/label.h"

#include <QDBusConnection>
#include <QDBusMessage>
#include <QPainter>

namespace fivefold::ui {
namespace {

constexpr const char* kTrayService = "org.fivefold.Window";
constexpr const char* kTrayPath = "/org/fivefold/Window";

/// Without an address, D-Bus would try to start a bus of its own.
bool hasSessionBus() {
    return !qEnvironmentVariableIsEmpty("DBUS_SESSION_BUS_ADDRESS");
}

QIcon trayPicture(Tone worst) {
    constexpr int kSide = 64;
    QPixmap picture = QIcon(":/icons/fivefold.svg").pixmap(QSize(kSide, kSide), 1);
    if (worst == Tone::Warning || worst == Tone::Danger) {
        const QRectF badge(24, 24, 40, 40);
        QPainter painter(&picture);
        painter.setRenderHint(QPainter::Antialiasing);
        painter.setPen(Qt::NoPen);
        painter.setBrush(surfaces().card);
        painter.drawEllipse(badge);
        paintGlyph(painter, badge.adjusted(7, 7, -7, -7), glyphFor(worst), ink(worst));
    }
    return picture;
}

} // namespace

TrayIcon::TrayIcon(QObject* parent) : QSystemTrayIcon(parent) {
    display({});
    setContextMenu(&menu_);
    connect(this, &QSystemTrayIcon::activated, this, [this](ActivationReason reason) {
        if (reason != Context) {
            emit windowWanted();
        }
    });
    if (hasSessionBus()) {
        QDBusConnection::sessionBus().registerObject(kTrayPath, this, QDBusConnection::ExportScriptableSlots);
        QDBusConnection::sessionBus().registerService(kTrayService);
    }
    show();
}

TrayIcon::~TrayIcon() {
    if (hasSessionBus()) {
        QDBusConnection::sessionBus().unregisterService(kTrayService);
    }
}

bool TrayIcon::openExistingWindow() {
    const QDBusMessage call = QDBusMessage::createMethodCall(kTrayService, kTrayPath, kTrayService, "openWindow");
    return hasSessionBus() &&
           QDBusConnection::sessionBus().call(call, QDBus::Block, 2000).type() == QDBusMessage::ReplyMessage;
}

void TrayIcon::display(const QList<Standing>& standings) {
    if (std::exchange(shown_, standings) == standings) {
        return;
    }
    menu_.clear();
    Tone worst = Tone::Good;
    for (const Standing& standing : standings) {
        worst = std::max(worst, standing.tone);
        menu_.addAction(glyphIcon(glyphFor(standing.tone), standing.tone),
                        withoutMnemonic(tr("%1: %2").arg(standing.title, standing.words)), this,
                        &TrayIcon::windowWanted);
    }
    menu_.addSeparator();
    menu_.addAction(tr("Open Fivefold"), this, &TrayIcon::windowWanted);
    menu_.addAction(tr("Quit"), this, &TrayIcon::quitWanted);
    setIcon(trayPicture(worst));
    // Some trays read a tool tip as markup, so it holds no names.
    setToolTip(worst == Tone::Good ? tr("Fivefold is keeping watch.") : tr("Fivefold needs your attention."));
}

} // namespace fivefold::ui
