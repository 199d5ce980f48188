#pragma once

#include "ui/classroom/block/byte_map.h"
#include "ui/classroom/lab/lab_view.h"
#include "ui/widgets/card.h"
#include "ui/widgets/label.h"
#include "ui/widgets/step_list.h"

#include <QComboBox>
#include <QSpinBox>

namespace fivefold::ui {

/// The block lab: one damaged 4 KiB block, decoded byte by byte and as a whole, off the UI thread.
class BlockView : public LabView {
    Q_OBJECT

public:
    explicit BlockView(QWidget* parent = nullptr);

    [[nodiscard]] Scenario scenario() const override { return {experiment_}; }
    void load(const Scenario& scenario) override;
    /// Empty while a result is awaited.
    [[nodiscard]] Facts facts() const override { return facts_; }

protected:
    void showEvent(QShowEvent* event) override;

private:
    struct Parameter {
        int BlockExperiment::* value;
        QSpinBox* counter;
    };

    QLayout* makeParameters();
    void run();
    void display(const BlockReport& report);

    BlockExperiment experiment_;
    Facts facts_;
    bool isRunning_ = false;

    QList<Parameter> parameters_;
    QComboBox* field_;
    Card* byteCard_;
    Label* truth_;
    ByteMap* map_;
    StepList* verdict_;
    StepList* steps_;
};

} // namespace fivefold::ui
