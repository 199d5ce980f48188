#pragma once

#include "core/codec/correction_rule.h"

#include <QWidget>

namespace fivefold::ui {

/// The four units of the guarantee: a lost member takes one, and a wrong member what the array's rule says.
class ProtectionMeter : public QWidget {
    Q_OBJECT

public:
    explicit ProtectionMeter(QWidget* parent = nullptr);

    void setFaults(CorrectionRule rule, int lostCount, int wrongCount);
    [[nodiscard]] QString caption() const;
    [[nodiscard]] QSize sizeHint() const override;

protected:
    void paintEvent(QPaintEvent* event) override;

private:
    void describeItself();

    CorrectionRule rule_ = kSyndromeRule;
    int lostCount_ = 0;
    int wrongCount_ = 0;
};

} // namespace fivefold::ui
