#pragma once

#include "core/sim/reliability/forecast.h"
#include "ui/widgets/card.h"

#include <QDoubleSpinBox>

namespace fivefold::ui {

/// The model's inputs, each held within its range.
class InputsCard : public Card {
    Q_OBJECT

public:
    explicit InputsCard(QWidget* parent = nullptr);

    [[nodiscard]] ReliabilityInputs inputs() const;
    /// Without the signal.
    void setInputs(const ReliabilityInputs& inputs);

signals:
    void edited();

private:
    QList<QDoubleSpinBox*> boxes_; ///< In the order of the fields of ReliabilityInputs.
};

} // namespace fivefold::ui
