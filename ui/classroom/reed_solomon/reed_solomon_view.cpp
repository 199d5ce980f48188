#include "ui/classroom/reed_solomon/reed_solomon_view.h"

#include "ui/classroom/lab/lab_controls.h"
#include "ui/language/text.h"
#include "ui/widgets/controls.h"

namespace fivefold::ui {

ReedSolomonView::ReedSolomonView(QWidget* parent)
    : SteppedLab(tr("Encoder and decoder"), parent), wordCard_(new Card), controls_(new QWidget),
      field_(makeFieldChoice()), dataCount_(makeCounter("dataCount", tr("Data symbols"), 1, kMostLabSymbols)),
      parityCount_(makeCounter("parityCount", tr("Parity symbols"), 1, kMostLabSymbols)),
      notationChoice_(makeNotationChoice()), qr_(makeButton(tr("A QR symbol's bytes"), "qrExample")),
      undo_(makeButton(tr("Undo damage"), "undoDamage")), grid_(new StripeGrid),
      problem_(makeParagraph({}, Tone::Danger)) {
    dataCount_->setSuffix(tr(" data"));
    parityCount_->setSuffix(tr(" parity"));
    problem_->setObjectName("problem");
    controls_->setLayout(makeRow({field_, dataCount_, parityCount_, nullptr, qr_, undo_}));
    leaveOutOfFigures(controls_);
    wordCard_->addToHeader(notationChoice_);
    for (QWidget* widget : std::initializer_list<QWidget*>{grid_, problem_, controls_}) {
        wordCard_->body()->addWidget(widget);
    }
    QVBoxLayout* column = makeColumn({wordCard_}, kCardSpacing);
    column->addWidget(stepsCard(), 1);
    setLayout(column);
    connectEdits();
    decode();
}

void ReedSolomonView::connectEdits() {
    connect(grid_, &StripeGrid::dataTyped, this, [this](int member, Symbol value) {
        word_.data[member] = value;
        decode();
    });
    connect(grid_, &StripeGrid::readTyped, this, [this](int member, Symbol value) {
        word_.setRead(member, value);
        decode();
    });
    connect(grid_, &StripeGrid::pullToggled, this, [this](int member) {
        word_.toggleLost(member);
        decode();
    });
    connect(grid_, &StripeGrid::refused, problem_, &Label::showText);
    connect(grid_, &StripeGrid::typingEnded, this, &LabView::changed);
    connect(undo_, &QPushButton::clicked, this, [this] {
        word_.errors.clear();
        word_.lost.clear();
        decode();
    });
    connect(qr_, &QPushButton::clicked, this,
            [this] { load({ReedSolomonScene{ReedSolomonWord::qrExample()}, Notation::Hex}); });
    connect(field_, &QComboBox::activated, this, &ReedSolomonView::reshape);
    connect(dataCount_, &QSpinBox::valueChanged, this, &ReedSolomonView::reshape);
    connect(parityCount_, &QSpinBox::valueChanged, this, &ReedSolomonView::reshape);
    connect(notationChoice_, &QComboBox::activated, this, [this](int index) {
        notation_ = static_cast<Notation>(index);
        decode();
    });
}

void ReedSolomonView::load(const Scenario& scenario) {
    const auto& scene = std::get<ReedSolomonScene>(scenario.scene);
    word_ = scene.subject;
    notation_ = scenario.notation;
    chooseStep(scene.step);
    decode();
}

void ReedSolomonView::reshape() {
    word_.reshape(field_->currentIndex() + Field::kMinBits, dataCount_->value(), parityCount_->value());
    decode();
}

void ReedSolomonView::decode() {
    report_ = examine(word_, notation_);
    problem_->hide();
    showReport(report_);
}

void ReedSolomonView::display() {
    const ReedSolomon code = word_.code();
    field_->setCurrentIndex(word_.fieldBits - Field::kMinBits);
    notationChoice_->setCurrentIndex(static_cast<int>(notation_));
    showCount(dataCount_, code.dataCount());
    showCount(parityCount_, code.parityCount());
    undo_->setEnabled(!word_.lost.empty() || !word_.errors.empty());
    wordCard_->setTitle(
        tr("RS(%1,%2) over %3").arg(code.memberCount()).arg(code.dataCount()).arg(qt(fieldName(code.field()))));
    wordCard_->setNote(
        tr("D1 stands at x%1, and P%2 at x⁰.").arg(qt(superscript(code.powerOf(0)))).arg(code.parityCount()));
    grid_->display({&code.field(), code.dataCount(), word_.written(), word_.read(), word_.lost,
                    isFinished() ? std::optional(report_.corrected) : std::nullopt, notation_});
}

} // namespace fivefold::ui
