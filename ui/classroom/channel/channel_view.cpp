#include "ui/classroom/channel/channel_view.h"

#include "core/service/client/background.h"
#include "ui/classroom/lab/lab_controls.h"
#include "ui/classroom/scenario/scenario_facts.h"
#include "ui/language/text.h"
#include "ui/widgets/controls.h"

#include <QPainter>

namespace fivefold::ui {
namespace {

/// Under each picture, its line in the chart.
class CurveSample : public QWidget {
public:
    explicit CurveSample(int code) : code_(code) { setFixedHeight(5); }

protected:
    void paintEvent(QPaintEvent* /*event*/) override {
        QPainter painter(this);
        painter.setRenderHint(QPainter::Antialiasing);
        painter.setPen(linePen(code_, 2.5));
        painter.drawLine(width() / 5, 2, width() - width() / 5, 2);
    }

private:
    int code_;
};

QImage channelImage(const std::vector<std::uint8_t>& rgb) {
    const QSize size = kChannelPictureSize;
    // Enlarged by whole pixels, so that smoothing does not blur a flipped bit away.
    return QImage(rgb.data(), size.width(), size.height(), 3 * size.width(), QImage::Format_RGB888).scaled(2 * size);
}

} // namespace

ChannelView::ChannelView(QWidget* parent)
    : SteppedLab(tr("Steps"), parent), code_(makeChoice("channelCode", tr("Code to follow"))),
      noise_(makeChoice("noise", tr("Noise"), {tr("Random"), tr("Bursts")})),
      flips_(makeCounter("flips", tr("Flips in 10,000 bits"), 1, kMostFlips)),
      burstBits_(makeCounter("burstBits", tr("Bits in a burst"), 1, kLongestBurst)),
      seed_(makeCounter("channelSeed", tr("Seed"), 1, kLargestSeed)), chart_(new NoiseChart) {
    auto* setupCard = new Card;
    setupCard->body()->addLayout(makeLabelledRow({code_, noise_, flips_, burstBits_, seed_}));
    setupCard->body()->addLayout(makePictures(), 1);
    auto* chartCard = new Card(tr("Failed words"), tr("Lines: formula. Dots: simulated."));
    chartCard->body()->addWidget(chart_, 1);
    QVBoxLayout* column = makeLabLayout({setupCard}, chartCard, stepsCard());
    column->setStretch(0, 2);
    column->setStretch(1, 3);
    setLayout(column);

    flips_->setStepType(QAbstractSpinBox::AdaptiveDecimalStepType);
    showControls();
    for (QComboBox* choice : {code_, noise_}) {
        connect(choice, &QComboBox::activated, this, &ChannelView::takeControls);
    }
    for (QSpinBox* counter : {flips_, burstBits_, seed_}) {
        connect(counter, &QSpinBox::valueChanged, this, &ChannelView::takeControls);
    }
}

QLayout* ChannelView::makePictures() {
    QHBoxLayout* row = makeRow({}, 4);
    for (int code = 0; code < std::ssize(kChannelCodeNames); ++code) {
        const QString name = qt(nameOf(static_cast<ChannelCode>(code)));
        code_->addItem(name);
        const Column& column = columns_.emplace_back(Column{new ElidedLabel(name, TextStyle::Small), new PictureView,
                                                            new ElidedLabel({}, TextStyle::Small, Tone::Muted)});
        column.picture->setAccessibleName(tr("The picture under %1").arg(name));
        column.picture->setMinimumSize(60, 56);
        column.damage->setObjectName("damage-" + qt(kChannelCodeNames.at(code)));
        for (Label* label : {column.name, column.damage}) {
            label->setAlignment(Qt::AlignCenter);
            label->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
        }
        row->addLayout(makeColumn({column.picture, column.name, new CurveSample(code), column.damage}, 1), 1);
    }
    return row;
}

void ChannelView::load(const Scenario& scenario) {
    const auto& scene = std::get<ChannelScene>(scenario.scene);
    setup_ = scene.subject;
    chooseStep(scene.step);
    showControls();
    run();
}

void ChannelView::showEvent(QShowEvent* event) {
    SteppedLab::showEvent(event);
    if (report_.steps.empty()) {
        run();
    }
}

void ChannelView::takeControls() {
    setup_ = {static_cast<ChannelCode>(code_->currentIndex()), flips_->value(), noise_->currentIndex() == 1,
              burstBits_->value(), seed_->value()};
    showControls();
    run();
}

void ChannelView::showControls() {
    code_->setCurrentIndex(static_cast<int>(setup_.code));
    noise_->setCurrentIndex(setup_.hasBursts ? 1 : 0);
    showCount(flips_, setup_.flips);
    showCount(burstBits_, setup_.burstBits);
    burstBits_->setEnabled(setup_.hasBursts);
    showCount(seed_, setup_.seed);
}

void ChannelView::run() {
    awaitReport();
    if (std::exchange(isRunning_, true)) {
        return;
    }
    const ChannelSetup asked = setup_;
    const bool isSwept =
        !curves_.empty() && asked.seed == swept_.seed && asked.noise().burstBits == swept_.noise().burstBits;
    runInBackground(
        this,
        [asked, known = isSwept ? curves_ : std::vector<ErrorCurve>()] {
            return std::pair(examine(asked, channelPicture()),
                             known.empty() ? sweepNoise(asked, channelPicture()) : known);
        },
        [this, asked](const std::pair<ChannelReport, std::vector<ErrorCurve>>& result) {
            isRunning_ = false;
            curves_ = result.second;
            swept_ = asked;
            if (asked != setup_) {
                run();
                return;
            }
            report_ = result.first;
            chart_->display(curves_, setup_);
            showReport(report_);
        });
}

void ChannelView::display() {
    for (int code = 0; code < columns_.size(); ++code) {
        const Transmission& sent = report_.transmissions.at(code);
        const Column& column = columns_[code];
        const int step = currentStep();
        column.picture->setPicture(channelImage(step == 0   ? channelPicture()
                                                : step == 1 ? sent.received
                                                            : sent.decoded));
        column.name->setTone(code == static_cast<int>(setup_.code) ? Tone::Accent : Tone::Plain);
        column.damage->setText(step == 0   ? tr("as sent")
                               : step == 1 ? tr("as received")
                                           : tr("wrong: %L1 B").arg(sent.wrongBytes));
    }
}

} // namespace fivefold::ui
