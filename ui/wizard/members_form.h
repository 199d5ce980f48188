#pragma once

#include "core/service/machine/machine.h"
#include "ui/widgets/controls.h"
#include "ui/wizard/kind_form.h"

#include <QCheckBox>
#include <QLineEdit>

namespace fivefold::ui {

class DriveTable;
class MachinePathField;

/// The second step: how many images of what size, or which drives.
class MembersForm : public QWidget {
    Q_OBJECT

public:
    explicit MembersForm(const Machine& machine, QWidget* parent = nullptr);

    void setArray(const QString& name, ArrayKind kind, Checksums checksums);
    /// The error says what is still to be filled in.
    [[nodiscard]] Result<ArrayPlan> plan() const;

signals:
    void changed();

private:
    [[nodiscard]] int dataCount() const;
    void fitToWidth();

    const Machine& machine_;
    std::string name_;
    ArrayKind kind_ = ArrayKind::Sandbox;
    Checksums checksums_ = Checksums::Without;
    QWidget* images_;
    QSpinBox* dataCount_;
    QLineEdit* size_;
    MachinePathField* folder_;
    QWidget* drivesCard_;
    DriveTable* drives_;
    QComboBox* chunk_;
    QCheckBox* wide_;
    QWidget* checksumsNote_;
    bool isChunkChosen_ = false;
};

} // namespace fivefold::ui
