#include "ui/classroom/stripe/stripe_view.h"

#include "ui/classroom/lab/lab_controls.h"
#include "ui/language/text.h"
#include "ui/widgets/controls.h"

namespace fivefold::ui {

StripeView::StripeView(QWidget* parent)
    : SteppedLab(tr("Decoder"), parent), stripeCard_(new Card(tr("One stripe"))),
      scheme_(makeChoice("scheme", tr("Code"), {})), field_(makeFieldChoice()),
      dataCount_(makeCounter("dataCount", tr("Data drives"), 1, kMostLabData)), notationChoice_(makeNotationChoice()),
      grid_(new StripeGrid), problem_(makeParagraph({}, Tone::Danger)), tools_(new StripeTools),
      matrix_(new MatrixView), workedCheck_(makeParagraph({}, Tone::Muted)) {
    for (const auto scheme : {Scheme::Raid5, Scheme::Raid6, Scheme::Fivefold, Scheme::Checksummed}) {
        scheme_->addItem(scheme == Scheme::Checksummed ? tr("With checksums") : qt(nameOf(scheme)),
                         static_cast<int>(scheme));
    }
    dataCount_->setSuffix(tr(" data"));
    problem_->setObjectName("problem");
    problem_->hide();
    workedCheck_->setObjectName("workedCheck");
    matrix_->setObjectName("matrix");
    layOut();
    connectEdits();
    leaveOutOfFigures(tools_);
    decode();
}

void StripeView::layOut() {
    for (QWidget* control : std::initializer_list<QWidget*>{scheme_, field_, dataCount_, notationChoice_}) {
        stripeCard_->addToHeader(control);
    }
    stripeCard_->body()->addWidget(grid_);
    stripeCard_->body()->addWidget(problem_);
    stripeCard_->body()->addWidget(tools_);
    stripeCard_->body()->setSpacing(6);

    auto* checks = new QWidget;
    QVBoxLayout* checksColumn = makeColumn();
    checksColumn->addWidget(matrix_, 100);
    checksColumn->addWidget(workedCheck_);
    checksColumn->addStretch(1);
    checks->setLayout(checksColumn);
    auto* matrixCard = new Card(tr("Checks: s = H·r"), tr("Click a row to add it up."));
    matrixCard->body()->addWidget(makePane(checks, tr("Checks"), 116), 1);

    setLayout(makeLabLayout({stripeCard_}, matrixCard, stepsCard()));
}

void StripeView::connectEdits() {
    connect(grid_, &StripeGrid::dataTyped, this, [this](int member, Symbol value) {
        stripe_.data[member] = value;
        decode();
    });
    connect(grid_, &StripeGrid::readTyped, this, [this](int member, Symbol value) {
        stripe_.setRead(member, value);
        decode();
    });
    connect(grid_, &StripeGrid::pullToggled, this, [this](int member) {
        stripe_.toggleLost(member);
        decode();
    });
    connect(grid_, &StripeGrid::memberChosen, this, [this](int member) {
        chosenMember_ = member;
        tools_->display(stripe_, finishedReport(), chosenMember_);
    });
    connect(grid_, &StripeGrid::refused, problem_, &Label::showText);
    connect(tools_, &StripeTools::bitFlipped, this, [this](int bit) {
        stripe_.setRead(chosenMember_, static_cast<Symbol>(stripe_.read()[chosenMember_] ^ 1 << bit));
        decode();
    });
    connect(tools_, &StripeTools::textTyped, this, [this](const QString& text) {
        stripe_.storeText(text.toStdString());
        decode();
    });
    connect(tools_, &StripeTools::undoWanted, this, [this] {
        stripe_.errors.clear();
        stripe_.lost.clear();
        decode();
    });
    connect(scheme_, &QComboBox::activated, this, &StripeView::reshape);
    connect(field_, &QComboBox::activated, this, &StripeView::reshape);
    connect(dataCount_, &QSpinBox::valueChanged, this, &StripeView::reshape);
    connect(notationChoice_, &QComboBox::activated, this, [this](int index) {
        notation_ = static_cast<Notation>(index);
        decode();
    });
    connect(matrix_, &MatrixView::rowChosen, this, &StripeView::display);
    connect(grid_, &StripeGrid::typingEnded, this, &LabView::changed);
}

void StripeView::load(const Scenario& scenario) {
    const auto& scene = std::get<StripeScene>(scenario.scene);
    stripe_ = scene.stripe;
    chooseStep(scene.step);
    notation_ = scenario.notation;
    decode();
}

void StripeView::setGuided(bool isGuided) {
    for (QWidget* widget : std::initializer_list<QWidget*>{scheme_, field_, dataCount_, tools_}) {
        widget->setVisible(!isGuided);
    }
    isGuided_ = isGuided;
    display();
}

void StripeView::reshape() {
    stripe_.reshape(static_cast<Scheme>(scheme_->currentData().toInt()), field_->currentIndex() + Field::kMinBits,
                    dataCount_->value());
    decode();
}

void StripeView::decode() {
    report_ = examine(stripe_, notation_);
    chosenMember_ = std::min(chosenMember_, stripe_.memberCount() - 1);
    problem_->hide();
    showReport(report_);
}

void StripeView::display() {
    const Stripe& stripe = stripe_;
    scheme_->setCurrentIndex(scheme_->findData(static_cast<int>(stripe.scheme)));
    field_->setCurrentIndex(stripe.fieldBits - Field::kMinBits);
    notationChoice_->setCurrentIndex(static_cast<int>(notation_));
    const QSignalBlocker quiet(dataCount_);
    dataCount_->setMaximum(Stripe::mostData(stripe.fieldBits));
    showCount(dataCount_, static_cast<int>(stripe.data.size()));

    stripeCard_->setTitle(isGuided_ ? tr("One stripe: %1").arg(qt(nameOf(stripe.scheme))) : tr("One stripe"));
    stripeCard_->setNote(isGuided_ ? tr("Type over a Written or a Read value. Click a drive's name to pull it.")
                                   : tr("Type, or click a name."));
    grid_->display({&Field::of(stripe.fieldBits), static_cast<int>(stripe.data.size()), stripe.written(), stripe.read(),
                    stripe.lost, isFinished() ? std::optional(report_.corrected) : std::nullopt, notation_});
    tools_->display(stripe, finishedReport(), chosenMember_);
    // A step that names no member keeps the previous step's columns marked.
    MemberSet marked;
    for (const LabStep& taken : std::span(report_.steps).first(currentStep() + 1)) {
        marked = taken.members.empty() ? marked : taken.members;
    }
    matrix_->display(stripe, report_.syndrome, marked, notation_);
    workedCheck_->setText(qt(report_.checks[matrix_->chosenRow()]));
}

} // namespace fivefold::ui
