#pragma once

#include "ui/classroom/lab/stepped_lab.h"
#include "ui/classroom/stripe/matrix_view.h"
#include "ui/classroom/stripe/stripe_grid.h"
#include "ui/classroom/stripe/stripe_tools.h"

#include <QComboBox>
#include <QSpinBox>

namespace fivefold::ui {

/// The stripe lab. A stripe is at most 69 symbols, so it is decoded afresh within each keystroke.
class StripeView : public SteppedLab {
    Q_OBJECT

public:
    explicit StripeView(QWidget* parent = nullptr);

    [[nodiscard]] Scenario scenario() const override { return {StripeScene{stripe_, chosenStep()}, notation_}; }
    void load(const Scenario& scenario) override;
    [[nodiscard]] bool isTyping() const override { return grid_->isTyping(); }
    void setGuided(bool isGuided) override;

private:
    void layOut();
    void connectEdits();
    void reshape();
    void decode();
    void display() override;
    [[nodiscard]] const StripeReport* finishedReport() const { return isFinished() ? &report_ : nullptr; }

    Stripe stripe_{.errors = {{1, 5}, {4, 11}}};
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
};

} // namespace fivefold::ui
