#include "ui/classroom/bounds/bounds_view.h"

#include "ui/classroom/lab/lab_controls.h"
#include "ui/widgets/controls.h"

namespace fivefold::ui {

BoundsView::BoundsView(QWidget* parent)
    : SteppedLab(tr("Bounds"), parent), alphabet_(makeChoice("alphabet", tr("Alphabet q"))),
      length_(makeCounter("codeLength", tr("Length n"), 1, kLongestCode)),
      dataCount_(makeCounter("codeData", tr("Data symbols k"), 1, kLongestCode)),
      distance_(makeCounter("codeDistance", tr("Distance d"), 1, kLongestCode)), chart_(new BoundsChart) {
    for (int bits = 1; bits <= kMostSymbolBits; ++bits) {
        alphabet_->addItem(QString::number(1 << bits));
    }
    QHBoxLayout* row = makeLabelledRow({alphabet_, length_, dataCount_, distance_});
    row->addWidget(makeMenuButton(tr("Examples"), "examples", [this](QMenu* menu) { fillExamples(menu); }), 0,
                   Qt::AlignBottom);
    auto* sizeCard = new Card;
    sizeCard->body()->addLayout(row);
    auto* chartCard = new Card(tr("The trade"), tr("The dot is this code."));
    chartCard->body()->addWidget(chart_, 1);
    setLayout(makeLabLayout({sizeCard}, chartCard, stepsCard()));

    connect(alphabet_, &QComboBox::activated, this, &BoundsView::takeControls);
    for (QSpinBox* counter : {length_, dataCount_, distance_}) {
        connect(counter, &QSpinBox::valueChanged, this, &BoundsView::takeControls);
    }
    judge(size_);
}

void BoundsView::fillExamples(QMenu* menu) {
    const QList<std::pair<QString, CodeSize>> examples{{tr("Repeat 5 times"), {1, 5, 1, 5}},
                                                       {tr("Hamming(7,4)"), {1, 7, 4, 3}},
                                                       {tr("SECDED(72,64), as in memory"), {1, 72, 64, 4}},
                                                       {tr("Golay(23,12)"), {1, 23, 12, 7}},
                                                       {tr("RAID 6 with 8 data drives"), {8, 10, 8, 3}},
                                                       {tr("Fivefold with 8 data drives"), {8, 13, 8, 5}},
                                                       {tr("Reed-Solomon(26,16), as in a QR symbol"), {8, 26, 16, 11}}};
    for (const auto& example : examples) {
        menu->addAction(example.first, this, [this, size = example.second] { judge(size); });
    }
}

void BoundsView::load(const Scenario& scenario) {
    const auto& scene = std::get<BoundsScene>(scenario.scene);
    chooseStep(scene.step);
    judge(scene.subject);
}

void BoundsView::takeControls() {
    const int length = length_->value();
    judge({alphabet_->currentIndex() + 1, length, std::min(dataCount_->value(), length),
           std::min(distance_->value(), length)});
}

void BoundsView::judge(const CodeSize& size) {
    size_ = size;
    report_ = examine(size_);
    showReport(report_);
}

void BoundsView::display() {
    alphabet_->setCurrentIndex(size_.symbolBits - 1);
    showCount(length_, size_.length);
    showCount(dataCount_, size_.dataCount);
    showCount(distance_, size_.distance);
    chart_->display(size_, report_.limits);
}

} // namespace fivefold::ui
