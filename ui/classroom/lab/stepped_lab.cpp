#include "ui/classroom/lab/stepped_lab.h"

#include "ui/classroom/scenario/scenario_facts.h"

namespace fivefold::ui {

SteppedLab::SteppedLab(const QString& stepsTitle, QWidget* parent)
    : LabView(parent), stepsCard_(new DecoderCard(stepsTitle)) {
    connect(stepsCard_, &DecoderCard::stepWanted, this, &SteppedLab::goToStep);
}

Facts SteppedLab::facts() const {
    return report_.facts.empty() ? Facts() : factsAtStep(report_, step_);
}

bool SteppedLab::step(int direction) {
    const int next = currentStep() + direction;
    if (next < 0 || next > lastStep()) {
        return false;
    }
    stepsCard_->stopPlaying();
    goToStep(next);
    return true;
}

void SteppedLab::showReport(const LabReport& report) {
    report_ = report;
    stepsCard_->stopPlaying();
    refresh();
}

void SteppedLab::goToStep(int index) {
    if (!report_.steps.empty()) {
        step_ = index >= lastStep() ? std::nullopt : std::optional(std::max(index, 0));
        refresh();
    }
}

void SteppedLab::refresh() {
    display();
    stepsCard_->display(report_, currentStep());
    emit changed();
}

} // namespace fivefold::ui
