#pragma once

#include "ui/dialogs/array_dialog.h"

namespace fivefold::ui {

/// What the array does when nobody is watching: scheduled scrubs, spares and the alert command.
class CareDialog : public ArrayDialog {
    Q_OBJECT

public:
    explicit CareDialog(ArrayContext& context);

private:
    void submit();

    QSpinBox* scrubDays_;
    QLineEdit* scrubLimit_;
    QSpinBox* spareDelay_;
    QLineEdit* alertCommand_;
};

} // namespace fivefold::ui
