#pragma once

#include "ui/classroom/lab/lab_view.h"
#include "ui/classroom/stripe/decoder_card.h"
#include "ui/classroom/stripe/matrix_view.h"
#include "ui/classroom/stripe/stripe_grid.h"
#include "ui/classroom/stripe/stripe_tools.h"

#include <QComboBox>
#include <QSpinBox>

namespace fivefold::ui {

/// The stripe lab. A stripe is at most 69 symbols, so it is decoded afresh within each keystroke.
class StripeView : public LabView {
    Q_OBJECT

public:
    explicit StripeView(QWidget* parent = nullptr);

    [[nodiscard]] Scenario scenario() const override { return {scene_, notation_}; }
    void load(const Scenario& scenario) override;
    [[nodiscard]] Facts facts() const override;
    void setGuided(bool isGuided) override;
    bool step(int direction) override;

private:
    void layOut();
    void connectEdits();
    void reshape();
    void decode();
    void goToStep(int index);
    void display();
    [[nodiscard]] int lastStep() const { return static_cast<int>(report_.steps.size()) - 1; }
    [[nodiscard]] int currentStep() const { return std::min(scene_.step.value_or(lastStep()), lastStep()); }
    [[nodiscard]] const StripeReport* finishedReport() const {
        return currentStep() == lastStep() ? &report_ : nullptr;
    }

    StripeScene scene_{{.errors = {{1, 5}, {4, 11}}}};
    Notation notation_ = Notation::Decimal;
    StripeReport report_;
    int chosenMember_ = 0;
    bool isGuided_ = false;

    Card* stripeCard_;
    QComboBox* scheme_;
    QComboBox* field_;
    QSpinBox* dataCount_;
    QComboBox* notationChoice_;
    StripeGrid* grid_;
    Label* problem_;
    StripeTools* tools_;
    MatrixView* matrix_;
    Label* workedCheck_;
    DecoderCard* decoder_;
};

} // namespace fivefold::ui
