#pragma once

#include "ui/dialogs/array_dialog.h"

namespace fivefold::ui {

/// Records the bay and the domain of a member.
class PlaceDialog : public ArrayDialog {
    Q_OBJECT

public:
    PlaceDialog(ArrayContext& context, Role member);

private:
    void submit();

    Role member_;
    QLineEdit* bay_;
    QComboBox* domain_;
};

} // namespace fivefold::ui
