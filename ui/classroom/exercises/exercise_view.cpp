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
      worksheet_(makeButton(tr("Save for practice…"), "worksheet")),
      homework_(makeButton(tr("Set homework…"), "homework")), formArea_(makeColumn()),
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
    connect(reveal_, &QPushButton::clicked, this, &ExerciseView::giveAway);
    connect(next_, &QPushButton::clicked, this, [this] { choose(scene_.index + 1); });
    connect(toLab_, &QPushButton::clicked, this, [this] { emit labWanted({StripeScene{*exercise().stripe, 0}}); });
}

Card* ExerciseView::makeQuestionCard() {
    seed_->setPrefix(tr("Set "));

    QPushButton* checkButton = makeButton(tr("Check"), "check", ButtonKind::Primary);
    connect(worksheet_, &QPushButton::clicked, this, [this] { emit worksheetWanted(scene_.seed); });
    connect(checkButton, &QPushButton::clicked, this, [this] { check(true); });
    connect(homework_, &QPushButton::clicked, this, &ExerciseView::homeworkWanted);

    auto* card = new Card;
    card->body()->setSpacing(kCardSpacing);
    card->body()->addLayout(makeRow({picker_, nullptr, seed_, worksheet_, homework_}));
    auto* forms = new QWidget;
    forms->setLayout(formArea_);
    card->body()->addWidget(forms);
    card->body()->addLayout(makeRow({checkButton, reveal_, toLab_, nullptr, next_}));
    return card;
}

Card* ExerciseView::makeReferenceCard() {
    const Stripe shape{.fieldBits = kExerciseBits, .data = std::vector<Symbol>(kExerciseData)};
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
    givenAway_.clear();
    for (Exercise& each : makeExercises(scene_.seed)) {
        picker_->addItem(tr("%1. %2").arg(forms_.size() + 1).arg(qt(each.title)));
        AnswerForm* form = forms_.emplace_back(new AnswerForm(std::move(each)));
        noteFontSizes(form);
        formArea_->addWidget(form);
        connect(form, &AnswerForm::submitted, this, [this] { check(false); });
    }
    QWidget* previous = homework_;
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
    showHelp();
}

void ExerciseView::check(bool isFinal) {
    AnswerForm* form = forms_[scene_.index];
    form->check(isFinal);
    if (form->isSolved() && !givenAway_.contains(scene_.index)) {
        picker_->setItemIcon(scene_.index, glyphIcon(Glyph::Tick, Tone::Good));
    } else if (form->misses() > 1) {
        givenAway_.insert(scene_.index);
    }
    showHelp();
}

void ExerciseView::giveAway() {
    givenAway_.insert(scene_.index);
    showHelp();
}

void ExerciseView::showHelp() {
    const AnswerForm* form = forms_[scene_.index];
    const bool isShown = form->isSolved() || givenAway_.contains(scene_.index);
    reveal_->setEnabled(!isShown);
    if (!isShown) {
        const StepText start{Message::tr("Try it first"),
                             {},
                             Message::tr("A wrong answer brings a hint, and a second one the working.")};
        const StepText hint{Message::tr("Hint"), {}, exercise().hint};
        solution_->setSteps({},
                            {{form->misses() == 0 ? start : hint, form->misses() == 0 ? Tone::Muted : Tone::Accent}});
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
