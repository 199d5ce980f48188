#pragma once

#include "ui/classroom/bounds/bounds_chart.h"
#include "ui/classroom/lab/stepped_lab.h"

#include <QComboBox>
#include <QSpinBox>

namespace fivefold::ui {

/// The bounds lab: whether a code of some length, size and distance can exist.
class BoundsView : public SteppedLab {
    Q_OBJECT

public:
    explicit BoundsView(QWidget* parent = nullptr);

    [[nodiscard]] Scenario scenario() const override { return {BoundsScene{size_, chosenStep()}}; }
    void load(const Scenario& scenario) override;

private:
    void fillExamples(QMenu* menu);
    void takeControls();
    void judge(const CodeSize& size);
    void display() override;

    CodeSize size_;
    BoundsReport report_;

    QComboBox* alphabet_;
    QSpinBox* length_;
    QSpinBox* dataCount_;
    QSpinBox* distance_;
    BoundsChart* chart_;
};

} // namespace fivefold::ui
