#pragma once

#include "core/sim/classroom/lab_report.h"
#include "ui/widgets/card.h"
#include "ui/widgets/step_list.h"

#include <QPushButton>
#include <QScrollArea>
#include <QTimer>

namespace fivefold::ui {

/// The decoder's steps, with step, back, play and reset. It asks for a step, and its owner decides.
class DecoderCard : public Card {
    Q_OBJECT

public:
    explicit DecoderCard(const QString& title, QWidget* parent = nullptr);

    void display(const LabReport& report, int current);
    void stopPlaying();

signals:
    void stepWanted(int step);

protected:
    void hideEvent(QHideEvent* event) override;

private:
    void togglePlaying();
    void revealCurrent();

    StepList* list_;
    QScrollArea* pane_;
    QPushButton* back_;
    QPushButton* step_;
    QPushButton* play_;
    QPushButton* reset_;
    QTimer player_;
    int current_ = 0;
    int last_ = 0;
};

} // namespace fivefold::ui
