#pragma once

#include "ui/dialogs/machine_path_field.h"
#include "ui/setup/task_dialog.h"

#include <QCheckBox>

namespace fivefold::ui {

/// Formats a blank volume, and mounts it now and at boot.
class SetupDialog : public TaskDialog {
    Q_OBJECT

public:
    /// `mountPoint` is empty to suggest one from the name.
    SetupDialog(Machine& machine, const std::string& array, const QString& name, const QString& mountPoint,
                QWidget* parent);

private:
    [[nodiscard]] TaskWork work() const override;
    [[nodiscard]] QString objection() const override;
    void planArrived(const TaskReport& plan) override;

    MachinePathField* folder_;
    QComboBox* filesystem_;
    QCheckBox* encrypt_;
    QLineEdit* passphrase_;
    QLineEdit* passphraseAgain_;
    QCheckBox* unlocksAtBoot_;
};

} // namespace fivefold::ui
