#include "ui/classroom/exercises/exercise_view.h"

#include "ui/classroom/lab/lab_controls.h"
#include "ui/classroom/lab/large_type.h"
#include "ui/language/text.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/glyph.h"

namespace fivefold::ui {

ExerciseView::ExerciseView(QWidget* parent)
    : LabView(parent), picker_(makeChoice("exercise", tr("Exercise"), {})),
      seed_(makeCounter("exerciseSeed", tr("The same number always gives the same set"), 1, kLargestSeed)),
      worksheet_(makeButton(tr("Save as a worksheet…"), "worksheet")), formArea_(makeColumn()),
      reveal_(makeButton(tr("Show the solution"), "reveal")), toLab_(makeButton(tr("Open in the lab"), "toLab")),
      next_(makeButton(tr("Next exercise"), "nextExercise")), solution_(new StepList) {
    solution_->setObjectName("solution");
    QVBoxLayout* column = makeColumn({makeQuestionCard()}, kCardSpacing);
    loadSet();

    auto* solutionCard = new Card(tr("Solution"));
    solutionCard->body()->addWidget(makePane(solution_, tr("Solution")), 1);
    QHBoxLayout* lower = makeRow({}, kCardSpacing);
    lower->addWidget(makeReferenceCard(), 9);
    lower->addWidget(solutionCard, 11);
    column->addLayout(lower, 1);
    setLayout(column);

    picker_->setSizeAdjustPolicy(QComboBox::AdjustToContents);
    connect(picker_, &QComboBox::activated, this, &ExerciseView::choose);
    connect(seed_, &QSpinBox::valueChanged, this, [this](int seed) { load({ExerciseScene{seed, scene_.index}}); });
    connect(reveal_, &QPushButton::clicked, this, [this] { showSolution(true); });
    connect(next_, &QPushButton::clicked, this, [this] { choose(scene_.index + 1); });
    connect(toLab_, &QPushButton::clicked, this, [this] { emit labWanted({StripeScene{*exercise().stripe, 0}}); });
}

Card* ExerciseView::makeQuestionCard() {
    seed_->setPrefix(tr("Set "));

    QPushButton* checkButton = makeButton(tr("Check"), "check", ButtonKind::Primary);
    connect(worksheet_, &QPushButton::clicked, this, [this] { emit worksheetWanted(scene_.seed); });
    connect(checkButton, &QPushButton::clicked, this, &ExerciseView::check);

    auto* card = new Card;
    card->body()->setSpacing(kCardSpacing);
    card->body()->addLayout(makeRow({picker_, nullptr, seed_, worksheet_}));
    auto* forms = new QWidget;
    forms->setLayout(formArea_);
    card->body()->addWidget(forms);
    card->body()->addLayout(makeRow({checkButton, reveal_, toLab_, nullptr, next_}));
    return card;
}

Card* ExerciseView::makeReferenceCard() {
    Stripe shape = *forms_.last()->exercise().stripe;
    shape.lost.clear();
    auto* matrix = new MatrixView;
    matrix->display(shape, {}, {}, Notation::Decimal);

    auto* powers = new QGridLayout;
    powers->setVerticalSpacing(2);
    const Field& field = shape.code().field();
    for (int exponent = 0; exponent < field.order(); ++exponent) {
        const std::string text = "g" + superscript(exponent) + " = " + std::to_string(field.exp(exponent));
        powers->addWidget(new Label(qt(text)), exponent / 5, exponent % 5);
    }
    auto* card = new Card(tr("H, and the powers of g"), tr("in GF(16)"));
    card->body()->addWidget(matrix, 1);
    card->body()->addLayout(powers);
    return card;
}

void ExerciseView::load(const Scenario& scenario) {
    scene_ = std::get<ExerciseScene>(scenario.scene);
    loadSet();
}

void ExerciseView::loadSet() {
    qDeleteAll(std::exchange(forms_, {}));
    picker_->clear();
    for (Exercise& each : makeExercises(scene_.seed)) {
        picker_->addItem(tr("%1. %2").arg(forms_.size() + 1).arg(qt(each.title)));
        AnswerForm* form = forms_.emplace_back(new AnswerForm(std::move(each)));
        noteFontSizes(form);
        formArea_->addWidget(form);
        connect(form, &AnswerForm::submitted, this, &ExerciseView::check);
    }
    QWidget* previous = worksheet_;
    for (QLineEdit* blank : formArea_->parentWidget()->findChildren<QLineEdit*>()) {
        setTabOrder(std::exchange(previous, blank), blank);
    }
    showCount(seed_, scene_.seed);
    choose(scene_.index);
}

void ExerciseView::choose(int index) {
    scene_.index = index;
    picker_->setCurrentIndex(index);
    for (AnswerForm* form : std::as_const(forms_)) {
        form->setVisible(form == forms_[index]);
    }
    toLab_->setEnabled(exercise().stripe.has_value());
    next_->setEnabled(index + 1 < kExerciseCount);
    showSolution(false);
}

void ExerciseView::check() {
    if (forms_[scene_.index]->check()) {
        picker_->setItemIcon(scene_.index, glyphIcon(Glyph::Tick, Tone::Good));
        showSolution(true);
    }
}

void ExerciseView::showSolution(bool isShown) {
    reveal_->setEnabled(!isShown);
    if (!isShown) {
        const StepText hint{Message::tr("Try it first"), {}, exercise().hint};
        solution_->setSteps({}, {{hint, Tone::Muted}});
        return;
    }
    std::vector<Message> answers;
    answers.reserve(exercise().blanks.size());
    for (const Blank& blank : exercise().blanks) {
        answers.push_back(Message::compose("{}: {}", blank.label, exercise().answerTo(blank)));
    }
    solution_->setSteps(exercise().solution, {{{Message::tr("Answer"), Message::join(answers, "\n"), {}}}});
}

} // namespace fivefold::ui
