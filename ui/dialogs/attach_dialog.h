#pragma once

#include "ui/dialogs/array_dialog.h"

namespace fivefold::ui {

/// Offers the volume as a file, and from there as a block device or over NBD.
class AttachDialog : public ArrayDialog {
    Q_OBJECT

public:
    explicit AttachDialog(ArrayContext& context);
};

} // namespace fivefold::ui
