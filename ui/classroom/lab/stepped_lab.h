#pragma once

#include "ui/classroom/lab/decoder_card.h"
#include "ui/classroom/lab/lab_view.h"

namespace fivefold::ui {

/// A lab whose report can be gone through with step, back and play.
class SteppedLab : public LabView {
    Q_OBJECT

public:
    [[nodiscard]] Facts facts() const override;
    bool step(int direction) override;

protected:
    SteppedLab(const QString& stepsTitle, QWidget* parent);

    /// The lab puts it into its own layout.
    [[nodiscard]] DecoderCard* stepsCard() const { return stepsCard_; }
    /// Shows all that lies outside that card, as of the current step.
    virtual void display() = 0;
    /// Call it after every edit.
    void showReport(const LabReport& report);
    /// Until the next report, there are no facts.
    void awaitReport() { report_.facts.clear(); }

    /// With none, the lab stays at its last step through every edit.
    [[nodiscard]] std::optional<int> chosenStep() const { return step_; }
    void chooseStep(std::optional<int> step) { step_ = step; }
    [[nodiscard]] int currentStep() const { return std::min(step_.value_or(lastStep()), lastStep()); }
    [[nodiscard]] bool isFinished() const { return currentStep() == lastStep(); }

private:
    [[nodiscard]] int lastStep() const { return static_cast<int>(report_.steps.size()) - 1; }
    void goToStep(int index);
    void refresh();

    DecoderCard* stepsCard_;
    LabReport report_;
    std::optional<int> step_;
};

} // namespace fivefold::ui
