#pragma once

#include "ui/dialogs/array_dialog.h"

namespace fivefold::ui {

/// What the array does when nobody is watching: scheduled scrubs, spares, and where alerts go.
class CareDialog : public ArrayDialog {
    Q_OBJECT

public:
    explicit CareDialog(ArrayContext& context);

private:
    /// Shows why, and gives nothing, where a field cannot be read.
    std::optional<CareSettings> typedCare();
    void save(const std::function<void()>& then);
    /// Where a service refuses the command to its group, polkit asks for a password.
    template <typename C>
    void sendWithRights(const C& command, const ArrayLink::Callback<Done>& done);
    void sendTest();

    QSpinBox* scrubDays_;
    QLineEdit* scrubLimit_;
    QSpinBox* spareDelay_;
    QLineEdit* alertEmail_;
    QLineEdit* alertWebhook_;
    QLineEdit* alertCommand_;
    QLineEdit* smartTypes_;
    QPushButton* test_;
};

} // namespace fivefold::ui
