#pragma once

#include "ui/dialogs/array_dialog.h"

namespace fivefold::ui {

class NoteList;

/// The alerts whose cause stands, to read and acknowledge.
class AlertsDialog : public ArrayDialog {
    Q_OBJECT

public:
    explicit AlertsDialog(ArrayContext& context);

private:
    void refresh();

    NoteList* list_;
};

} // namespace fivefold::ui
