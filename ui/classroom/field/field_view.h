#pragma once

#include "ui/classroom/field/field_grid.h"
#include "ui/classroom/lab/lab_view.h"
#include "ui/widgets/card.h"
#include "ui/widgets/step_list.h"

#include <QComboBox>

namespace fivefold::ui {

/// The field explorer: a table, and how its chosen cell is worked out.
class FieldView : public LabView {
    Q_OBJECT

public:
    explicit FieldView(QWidget* parent = nullptr);

    [[nodiscard]] Scenario scenario() const override { return {choice_, notation_}; }
    void load(const Scenario& scenario) override;
    [[nodiscard]] Facts facts() const override { return grid_->table().factsAt(choice_.row, choice_.column); }

private:
    void takeControls();
    void showTable();
    void showWorkings();

    FieldChoice choice_;
    Notation notation_ = Notation::Decimal;

    QComboBox* topic_;
    QComboBox* field_;
    QComboBox* notationChoice_;
    Label* caption_;
    FieldGrid* grid_;
    Card* workingsCard_;
    StepList* workings_;
};

} // namespace fivefold::ui
