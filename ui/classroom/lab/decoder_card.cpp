#include "ui/classroom/lab/decoder_card.h"

#include "ui/classroom/lab/lab_controls.h"
#include "ui/widgets/controls.h"

#include <QScrollBar>

namespace fivefold::ui {

DecoderCard::DecoderCard(const QString& title, QWidget* parent)
    : Card(title, {}, parent), list_(new StepList), pane_(makePane(list_, tr("The decoder's steps"))),
      back_(makeButton(tr("Back"), "back")), step_(makeButton(tr("Step"), "step", ButtonKind::Primary)),
      play_(makeButton(tr("Play"), "play")), reset_(makeButton(tr("Reset"), "reset")) {
    list_->setObjectName("decoderSteps");
    reset_->setToolTip(tr("Go back to the first step"));

    body()->addWidget(pane_, 1);
    for (QPushButton* button : {reset_, back_, step_, play_}) {
        addToHeader(button);
    }
    const auto goTo = [this](int step) {
        stopPlaying();
        emit stepWanted(step);
    };
    connect(back_, &QPushButton::clicked, this, [this, goTo] { goTo(current_ - 1); });
    connect(step_, &QPushButton::clicked, this, [this, goTo] { goTo(current_ + 1); });
    connect(reset_, &QPushButton::clicked, this, [goTo] { goTo(0); });
    connect(list_, &StepList::stepClicked, this, goTo);
    connect(play_, &QPushButton::clicked, this, &DecoderCard::togglePlaying);
    connect(pane_->verticalScrollBar(), &QScrollBar::rangeChanged, this, &DecoderCard::revealCurrent);

    player_.setParent(this);
    player_.setInterval(std::chrono::milliseconds(2200));
    connect(&player_, &QTimer::timeout, this, [this] { emit stepWanted(current_ + 1); });
}

void DecoderCard::display(const LabReport& report, int current) {
    current_ = current;
    last_ = static_cast<int>(report.steps.size()) - 1;
    std::vector<StepText> steps(report.steps.size());
    std::ranges::transform(report.steps, steps.begin(), &LabStep::text);
    list_->setSteps(steps, {{report.verdict, toneOf(report.outcome)}, {report.candidates, Tone::Muted}}, current);
    setNote(tr("%1 of %2").arg(current + 1).arg(last_ + 1));
    back_->setEnabled(current > 0);
    reset_->setEnabled(current > 0);
    step_->setEnabled(current < last_);
    play_->setEnabled(last_ > 0);
    if (current == last_) {
        stopPlaying();
    }
    revealCurrent();
}

void DecoderCard::revealCurrent() {
    const QRect area = list_->currentArea();
    pane_->verticalScrollBar()->setValue(std::min(area.top() - 1, area.bottom() + 4 - pane_->viewport()->height()));
}

void DecoderCard::togglePlaying() {
    if (player_.isActive()) {
        stopPlaying();
        return;
    }
    player_.start();
    play_->setText(tr("Stop"));
    emit stepWanted(current_ == last_ ? 0 : current_ + 1);
}

void DecoderCard::stopPlaying() {
    player_.stop();
    play_->setText(tr("Play"));
}

void DecoderCard::hideEvent(QHideEvent* event) {
    stopPlaying();
    Card::hideEvent(event);
}

} // namespace fivefold::ui
