#pragma once

#include "ui/classroom/lab/stepped_lab.h"
#include "ui/classroom/stripe/stripe_grid.h"

#include <QComboBox>
#include <QSpinBox>

namespace fivefold::ui {

/// The Reed-Solomon lab. A word is at most 128 symbols, so it is decoded afresh within each keystroke.
class ReedSolomonView : public SteppedLab {
    Q_OBJECT

public:
    explicit ReedSolomonView(QWidget* parent = nullptr);

    [[nodiscard]] Scenario scenario() const override { return {ReedSolomonScene{word_, chosenStep()}, notation_}; }
    void load(const Scenario& scenario) override;
    [[nodiscard]] bool isTyping() const override { return grid_->isTyping(); }
    void setGuided(bool isGuided) override { controls_->setVisible(!isGuided); }

private:
    void connectEdits();
    void reshape();
    void decode();
    void display() override;

    ReedSolomonWord word_{.errors = {{1, 5}, {4, 11}}};
    Notation notation_ = Notation::Decimal;
    ReedSolomonReport report_;

    Card* wordCard_;
    QWidget* controls_;
    QComboBox* field_;
    QSpinBox* dataCount_;
    QSpinBox* parityCount_;
    QComboBox* notationChoice_;
    QPushButton* qr_;
    QPushButton* undo_;
    StripeGrid* grid_;
    Label* problem_;
};

} // namespace fivefold::ui
