#pragma once

#include "ui/dialogs/array_dialog.h"

namespace fivefold::ui {

/// Asks before rebuilding a failed array from stale members, which gives up the blocks that too many of them missed.
class ReviveDialog : public ArrayDialog {
    Q_OBJECT

public:
    explicit ReviveDialog(ArrayContext& context);
};

} // namespace fivefold::ui
