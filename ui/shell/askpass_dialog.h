#pragma once

#include "ui/widgets/form_dialog.h"

namespace fivefold::ui {

/// One question of ssh's: a password, a key's passphrase, or whether to trust a new server. ssh starts the program
/// anew for each, so the answer never passes through the window's own process.
class AskpassDialog : public FormDialog {
    Q_OBJECT

public:
    /// `kind` is what ssh has put in SSH_ASKPASS_PROMPT.
    AskpassDialog(const QString& prompt, const QString& kind, QWidget* parent = nullptr);

signals:
    void answered(const QString& answer);
};

} // namespace fivefold::ui
