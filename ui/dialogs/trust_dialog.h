#pragma once

#include "ui/dialogs/array_dialog.h"

namespace fivefold::ui {

/// The admin's choice between two claims to a role, or two histories of the array.
class TrustDialog : public ArrayDialog {
    Q_OBJECT

public:
    /// `path` is the device to select at first, if any.
    TrustDialog(ArrayContext& context, const std::string& path);
};

} // namespace fivefold::ui
