#pragma once

#include "ui/classroom/bits/circle_view.h"
#include "ui/classroom/lab/stepped_lab.h"

#include <QComboBox>

namespace fivefold::ui {

/// The bit lab: one word of a repetition, parity or Hamming code.
class BitView : public SteppedLab {
    Q_OBJECT

public:
    explicit BitView(QWidget* parent = nullptr);

    [[nodiscard]] Scenario scenario() const override { return {BitScene{word_, chosenStep()}}; }
    void load(const Scenario& scenario) override;

private:
    struct Column {
        Label* position;
        QPushButton* written;
        QPushButton* read;
        Label* corrected;
    };

    QWidget* makeGrid();
    Column makeBitColumn(int position);
    void flip(int position);
    void decode();
    void display() override;

    BitWord word_{.flipped = bitAt(5)};
    BitReport report_;

    QComboBox* code_;
    QPushButton* undo_;
    Card* wordCard_;
    QList<Column> columns_;
    CircleView* circles_;
};

} // namespace fivefold::ui
