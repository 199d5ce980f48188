#include "ui/classroom/block/block_view.h"

#include "core/service/client/background.h"
#include "ui/classroom/lab/lab_controls.h"
#include "ui/language/text.h"
#include "ui/widgets/card.h"
#include "ui/widgets/controls.h"

namespace fivefold::ui {

BlockView::BlockView(QWidget* parent)
    : LabView(parent), field_(makeChoice("blockField", tr("Field"))), byteCard_(new Card(tr("Each byte by itself"))),
      truth_(makeParagraph({}, Tone::Muted)), map_(new ByteMap), verdict_(new StepList), steps_(new StepList) {
    verdict_->setObjectName("blockVerdict");
    auto* parameterCard = new Card;
    parameterCard->body()->addLayout(makeParameters());

    byteCard_->body()->addWidget(map_, 1);
    byteCard_->body()->addWidget(truth_);
    auto* blockCard = new Card(tr("The block as a whole"), tr("as an array decodes it"));
    blockCard->body()->addWidget(verdict_);
    blockCard->body()->addWidget(makePane(steps_, tr("The decoder's steps")), 1);

    setLayout(makeLabLayout({parameterCard}, byteCard_, blockCard));
}

QLayout* BlockView::makeParameters() {
    parameters_ = {
        {&BlockExperiment::dataCount, makeCounter("blockData", tr("Data drives"), 1, Code::maxDataCount(Field::of(8)))},
        {&BlockExperiment::lostCount, makeCounter("blockLost", tr("Lost drives"), 0, kMostBlockFaults)},
        {&BlockExperiment::wrongCount, makeCounter("blockWrong", tr("Wrong drives"), 0, kMostBlockFaults)},
        {&BlockExperiment::damagedBytes, makeCounter("blockBytes", tr("Wrong bytes on each"), 1, kBlockSize)},
        {&BlockExperiment::seed, makeCounter("blockSeed", tr("Seed"), 1, kLargestSeed)}};
    QHBoxLayout* row = makeRow({}, kCardSpacing);
    for (const Parameter& parameter : std::as_const(parameters_)) {
        auto* label = new Label(parameter.counter->accessibleName(), TextStyle::Body, Tone::Muted);
        row->addLayout(makeColumn({label, parameter.counter}, 3), 1);
        showCount(parameter.counter, experiment_.*parameter.value);
        connect(parameter.counter, &QSpinBox::valueChanged, this, [this, parameter](int value) {
            experiment_.*parameter.value = value;
            run();
        });
    }
    field_->addItem(tr("GF(256)"), 8);
    field_->addItem(tr("GF(2¹⁶)"), 16);
    row->addLayout(makeColumn({new Label(tr("Field"), TextStyle::Body, Tone::Muted), field_}, 3), 1);
    connect(field_, &QComboBox::activated, this, [this] {
        experiment_.fieldBits = field_->currentData().toInt();
        run();
    });
    return row;
}

void BlockView::load(const Scenario& scenario) {
    experiment_ = std::get<BlockExperiment>(scenario.scene);
    for (const Parameter& parameter : std::as_const(parameters_)) {
        showCount(parameter.counter, experiment_.*parameter.value);
    }
    field_->setCurrentIndex(field_->findData(experiment_.fieldBits));
    run();
}

void BlockView::showEvent(QShowEvent* event) {
    LabView::showEvent(event);
    if (facts_.empty()) {
        run();
    }
}

void BlockView::run() {
    facts_.clear();
    if (std::exchange(isRunning_, true)) {
        return;
    }
    const BlockExperiment asked = experiment_;
    runInBackground(
        this, [asked] { return runExperiment(asked); },
        [this, asked](const BlockReport& report) {
            isRunning_ = false;
            if (asked == experiment_) {
                display(report);
            } else {
                run();
            }
        });
}

void BlockView::display(const BlockReport& report) {
    const auto names = [this](const MemberSet& members) {
        return members.empty() ? tr("none") : qt(listMembers(members, experiment_.dataCount));
    };
    truth_->setText(tr("Really wrong: %1. Lost: %2.").arg(names(report.wrong), names(report.lost)) +
                    (experiment_.fieldBits == 16
                         ? ' ' + tr("Each two bytes are one symbol, and the counts are of bytes.")
                         : QString()));
    byteCard_->setTitle(experiment_.fieldBits == 16 ? tr("Each pair of bytes by itself") : tr("Each byte by itself"));
    map_->display(report);
    verdict_->setSteps({}, {{report.verdict, toneOf(report.outcome)}});
    steps_->setSteps(report.steps);
    facts_ = report.facts;
    emit changed();
}

} // namespace fivefold::ui
