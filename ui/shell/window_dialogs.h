#pragma once

#include "ui/widgets/form_dialog.h"

namespace fivefold::ui {

/// What the program is, and its version.
class AboutDialog : public FormDialog {
    Q_OBJECT

public:
    explicit AboutDialog(QWidget* parent);

signals:
    void manualWanted();
};

/// Whether a tray icon keeps watch.
class PreferencesDialog : public FormDialog {
    Q_OBJECT

public:
    PreferencesDialog(bool keepsWatch, bool hasTray, QWidget* parent);

signals:
    void keepsWatchChanged(bool keepsWatch);
};

} // namespace fivefold::ui
