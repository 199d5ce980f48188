#pragma once

#include "ui/shell/standing.h"

#include <QMenu>
#include <QSystemTrayIcon>

namespace fivefold::ui {

/// Stands for the window in the desktop's tray, and shows how the worst of its arrays and servers stands.
class TrayIcon : public QSystemTrayIcon {
    Q_OBJECT
    Q_CLASSINFO("D-Bus Interface", "org.fivefold.Window")

public:
    explicit TrayIcon(QObject* parent);
    ~TrayIcon() override;

    void display(const QList<Standing>& standings);

    /// Opens the window of a Fivefold that keeps watch in this session's tray. False where there is none.
    static bool openExistingWindow();

public slots:
    Q_SCRIPTABLE void openWindow() { emit windowWanted(); }

signals:
    void windowWanted();
    void quitWanted();

private:
    QMenu menu_;
    std::optional<QList<Standing>> shown_;
};

} // namespace fivefold::ui
