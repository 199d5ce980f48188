#include "ui/language/text.h"
#include "ui/shell/main_window.h"
#include "ui/shell/tray_icon.h"
#include "ui/shell/window_dialogs.h"

#include <QCloseEvent>

namespace fivefold::ui {

void MainWindow::showPreferences() {
    auto* dialog = new PreferencesDialog(tray_ != nullptr, desktop_.hasTray(), this);
    connect(dialog, &PreferencesDialog::keepsWatchChanged, this, [this](bool isWanted) {
        settings_.setValue("keepWatch", isWanted);
        keepWatch(isWanted);
    });
    dialog->open();
}

void MainWindow::keepWatch(bool isWanted) {
    delete std::exchange(tray_, nullptr);
    if (!isWanted) {
        return;
    }
    tray_ = new TrayIcon(this);
    connect(tray_, &TrayIcon::windowWanted, this, &MainWindow::reopen);
    connect(tray_, &TrayIcon::quitWanted, this, &MainWindow::quit);
    auto* timer = new QTimer(tray_);
    timer->callOnTimeout(this, &MainWindow::refreshTray);
    timer->start(1000);
    refreshTray();
}

void MainWindow::refreshTray() {
    QList<Standing> standings;
    for (const QString& key : arrays_.keys()) {
        standings << arrays_.standingOf(key);
    }
    for (const auto& [serverKey, server] : servers_) {
        if (server->status().state != ServerStatus::State::Connected) {
            standings << server->standing();
            continue;
        }
        for (const QString& key : server->arrays().keys()) {
            Standing& standing = standings.emplace_back(server->arrays().standingOf(key));
            standing.title = tr("%1 on %2").arg(standing.title, server->name());
        }
    }
    tray_->display(standings);
}

void MainWindow::reopen() {
    setWindowState(windowState() & ~Qt::WindowMinimized);
    show();
    raise();
    activateWindow();
}

void MainWindow::quit() {
    isQuitting_ = true;
    QCloseEvent request;
    // A window that is closed already gets no event from close().
    if (isVisible()) {
        close();
    } else {
        closeEvent(&request);
    }
    isQuitting_ = false;
}

void MainWindow::closeEvent(QCloseEvent* event) {
    if (tray_ != nullptr && !isQuitting_ && desktop_.hasTray()) {
        return;
    }
    if (const QStringList held = arrays_.volumesServed(); !held.isEmpty() && !mayClose_) {
        event->ignore();
        reopen();
        askToDetach(held);
        return;
    }
    emit finished();
}

void MainWindow::askToDetach(const QStringList& volumes) {
    auto* dialog = new FormDialog(tr("A volume is still attached"),
                                  tr("This window serves the volume of %1. To close, it must unmount any "
                                     "filesystem on that volume, and detach it.")
                                      .arg(volumes.join(", ")),
                                  tr("Unmount and close"), this);
    connect(dialog, &FormDialog::submitted, this, [this, dialog] {
        dialog->setBusy(true);
        arrays_.detachVolumes(dialog, [this, dialog](const Result<Done>& detached) {
            dialog->setBusy(false);
            if (!detached) {
                dialog->showMessage(Tone::Danger, tr("The window stays open."), qt(detached.error().message));
                return;
            }
            dialog->accept();
            mayClose_ = true;
            quit();
        });
    });
    dialog->open();
}

} // namespace fivefold::ui
