#pragma once

#include "ui/array/array_context.h"
#include "ui/setup/task_dialog.h"

// The tasks of an array's later life, whose forms have one field or none.
namespace fivefold::ui {

class Table;

class UndoSetupDialog : public TaskDialog {
    Q_OBJECT

public:
    explicit UndoSetupDialog(ArrayContext& context);

private:
    [[nodiscard]] TaskWork work() const override { return UndoSetup{}; }
};

class EnlargeDialog : public TaskDialog {
    Q_OBJECT

public:
    explicit EnlargeDialog(ArrayContext& context);

private:
    [[nodiscard]] TaskWork work() const override { return EnlargeFilesystem{passphrase_->text().toStdString()}; }
    void planArrived(const TaskReport& plan) override { form()->setRowVisible(passphrase_, plan.needsPassphrase); }

    QLineEdit* passphrase_;
};

class RenameDialog : public TaskDialog {
    Q_OBJECT

public:
    explicit RenameDialog(ArrayContext& context);

private:
    [[nodiscard]] TaskWork work() const override { return Rename{name_->text().trimmed().toStdString()}; }
    [[nodiscard]] QString objection() const override;

    QString formerName_;
    QLineEdit* name_;
};

class DestroyDialog : public TaskDialog {
    Q_OBJECT

public:
    explicit DestroyDialog(ArrayContext& context);

private:
    /// The frame has the name typed before it lets this be sent.
    [[nodiscard]] TaskWork work() const override { return Destroy{name_.toStdString()}; }
    void planArrived(const TaskReport& plan) override;

    QString name_;
    Table* drives_;
};

} // namespace fivefold::ui
