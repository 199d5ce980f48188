#include "ui/classroom/stripe/stripe_view.h"

#include "ui/classroom/lab/lab_controls.h"
#include "ui/language/text.h"
#include "ui/widgets/controls.h"

namespace fivefold::ui {

StripeView::StripeView(QWidget* parent)
    : LabView(parent), stripeCard_(new Card(tr("One stripe"))), scheme_(makeChoice("scheme", tr("Code"), {})),
      field_(makeFieldChoice()), dataCount_(makeCounter("dataCount", tr("Data drives"), 1, kMostLabData)),
      notationChoice_(makeNotationChoice()), grid_(new StripeGrid), problem_(makeParagraph({}, Tone::Danger)),
      tools_(new StripeTools), matrix_(new MatrixView), workedCheck_(makeParagraph({}, Tone::Muted)),
      decoder_(new DecoderCard) {
    for (const auto scheme : {Scheme::Raid5, Scheme::Raid6, Scheme::Fivefold}) {
        scheme_->addItem(qt(nameOf(scheme)), static_cast<int>(scheme));
    }
    dataCount_->setSuffix(tr(" data"));
    problem_->setObjectName("problem");
    problem_->hide();
    workedCheck_->setObjectName("workedCheck");
    matrix_->setObjectName("matrix");
    layOut();
    connectEdits();
    report_ = examine(scene_.stripe, notation_);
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

    QHBoxLayout* lower = makeRow({}, kCardSpacing);
    lower->addWidget(matrixCard, 9);
    lower->addWidget(decoder_, 11);
    QVBoxLayout* column = makeColumn({stripeCard_}, kCardSpacing);
    column->addLayout(lower, 1);
    setLayout(column);
}

void StripeView::connectEdits() {
    connect(grid_, &StripeGrid::dataTyped, this, [this](int member, Symbol value) {
        scene_.stripe.data[member] = value;
        decode();
    });
    connect(grid_, &StripeGrid::readTyped, this, [this](int member, Symbol value) {
        scene_.stripe.setRead(member, value);
        decode();
    });
    connect(grid_, &StripeGrid::pullToggled, this, [this](int member) {
        scene_.stripe.toggleLost(member);
        decode();
    });
    connect(grid_, &StripeGrid::memberChosen, this, [this](int member) {
        chosenMember_ = member;
        tools_->display(scene_.stripe, finishedReport(), chosenMember_);
    });
    connect(grid_, &StripeGrid::refused, problem_, &Label::showText);
    connect(tools_, &StripeTools::bitFlipped, this, [this](int bit) {
        scene_.stripe.setRead(chosenMember_, static_cast<Symbol>(scene_.stripe.read()[chosenMember_] ^ 1 << bit));
        decode();
    });
    connect(tools_, &StripeTools::textTyped, this, [this](const QString& text) {
        scene_.stripe.storeText(text.toStdString());
        decode();
    });
    connect(tools_, &StripeTools::undoWanted, this, [this] {
        scene_.stripe.errors.clear();
        scene_.stripe.lost.clear();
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
    connect(decoder_, &DecoderCard::stepWanted, this, &StripeView::goToStep);
}

void StripeView::load(const Scenario& scenario) {
    scene_ = std::get<StripeScene>(scenario.scene);
    notation_ = scenario.notation;
    decode();
}

Facts StripeView::facts() const {
    Facts facts = report_.facts;
    facts["finished"] = finishedReport() != nullptr ? "yes" : "no";
    return facts;
}

void StripeView::setGuided(bool isGuided) {
    for (QWidget* widget : std::initializer_list<QWidget*>{scheme_, field_, dataCount_, tools_}) {
        widget->setVisible(!isGuided);
    }
    isGuided_ = isGuided;
    display();
}

bool StripeView::step(int direction) {
    const int next = currentStep() + direction;
    if (next < 0 || next > lastStep()) {
        return false;
    }
    decoder_->stopPlaying();
    goToStep(next);
    return true;
}

void StripeView::reshape() {
    scene_.stripe.reshape(static_cast<Scheme>(scheme_->currentData().toInt()), field_->currentIndex() + Field::kMinBits,
                          dataCount_->value());
    decode();
}

void StripeView::decode() {
    report_ = examine(scene_.stripe, notation_);
    chosenMember_ = std::min(chosenMember_, scene_.stripe.memberCount() - 1);
    decoder_->stopPlaying();
    problem_->hide();
    display();
    emit changed();
}

void StripeView::goToStep(int index) {
    scene_.step = index >= lastStep() ? std::nullopt : std::optional(std::max(index, 0));
    display();
    emit changed();
}

void StripeView::display() {
    const Stripe& stripe = scene_.stripe;
    scheme_->setCurrentIndex(scheme_->findData(static_cast<int>(stripe.scheme)));
    field_->setCurrentIndex(stripe.fieldBits - Field::kMinBits);
    notationChoice_->setCurrentIndex(static_cast<int>(notation_));
    const QSignalBlocker quiet(dataCount_);
    dataCount_->setMaximum(Stripe::mostData(stripe.fieldBits));
    showCount(dataCount_, static_cast<int>(stripe.data.size()));

    stripeCard_->setTitle(isGuided_ ? tr("One %1 stripe").arg(scheme_->currentText()) : tr("One stripe"));
    stripeCard_->setNote(isGuided_ ? tr("Type over a Read value to corrupt it. Click a drive's name to pull it.")
                                   : tr("Type to corrupt. Click a name to pull."));
    grid_->display(stripe, finishedReport(), notation_);
    tools_->display(stripe, finishedReport(), chosenMember_);
    // A step that names no member keeps the previous step's columns marked.
    MemberSet marked;
    for (const LabStep& taken : std::span(report_.steps).first(currentStep() + 1)) {
        marked = taken.members.empty() ? marked : taken.members;
    }
    matrix_->display(stripe, report_.syndrome, marked, notation_);
    workedCheck_->setText(qt(report_.checks[matrix_->chosenRow()]));
    decoder_->display(report_, currentStep());
}

} // namespace fivefold::ui
