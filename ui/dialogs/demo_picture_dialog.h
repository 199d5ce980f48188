#pragma once

#include "ui/dialogs/array_dialog.h"

namespace fivefold::ui {

/// Reads the picture at the start of the demo's volume, through whatever faults the demo has, and shows it.
class DemoPictureDialog : public ArrayDialog {
    Q_OBJECT

public:
    explicit DemoPictureDialog(ArrayContext& context);
};

} // namespace fivefold::ui
