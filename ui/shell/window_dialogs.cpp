#include "ui/shell/window_dialogs.h"

#include <QCheckBox>
#include <QCoreApplication>

namespace fivefold::ui {

AboutDialog::AboutDialog(QWidget* parent) : FormDialog(tr("About Fivefold"), {}, {}, parent) {
    auto* logo = new Label;
    logo->setPixmap(QIcon(":/icons/fivefold.svg").pixmap(64));
    logo->setAlignment(Qt::AlignTop);
    auto* version = new Label(tr("Version %1, with Qt %2").arg(QCoreApplication::applicationVersion(), qVersion()),
                              TextStyle::Strong);
    version->setTextInteractionFlags(Qt::TextSelectableByMouse);
    QHBoxLayout* row = makeRow({logo}, 18);
    row->addLayout(
        makeColumn({version,
                    makeParagraph(tr("Disk arrays with five parity drives. An array survives any four lost "
                                     "drives, and names a drive that silently returns wrong data.")),
                    makeParagraph(tr("Its error-correcting code is from Moussa and Rychlik's paper “Beyond RAID 6” "
                                     "(arXiv:1806.08266)."),
                                  Tone::Muted)}),
        1);
    body()->addLayout(row);
    QPushButton* manual = makeButton(tr("Open the manual"), "openManual");
    addButton(manual);
    connect(manual, &QPushButton::clicked, this, [this] {
        accept();
        emit manualWanted();
    });
}

PreferencesDialog::PreferencesDialog(bool keepsWatch, bool hasTray, QWidget* parent)
    : FormDialog(tr("Preferences"), {}, {}, parent) {
    auto* watch = new QCheckBox(tr("Keep watch from a tray icon when the window is closed"));
    watch->setObjectName("keepWatch");
    watch->setChecked(keepsWatch);
    watch->setEnabled(hasTray || keepsWatch);
    body()->addWidget(watch);
    body()->addWidget(
        makeParagraph(tr("Alerts, scheduled scrubs and spares then go on, and servers stay connected. The "
                         "icon shows when something needs attention. To end it, choose Quit in its menu."),
                      Tone::Muted));
    if (!hasTray) {
        showMessage(Tone::Accent, tr("This desktop has no tray, so closing the window quits."),
                    tr("On GNOME, the AppIndicator extension adds one."));
    }
    connect(watch, &QCheckBox::toggled, this, &PreferencesDialog::keepsWatchChanged);
}

} // namespace fivefold::ui
