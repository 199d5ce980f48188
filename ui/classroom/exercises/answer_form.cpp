#include "ui/classroom/exercises/answer_form.h"

#include "ui/classroom/lab/lab_controls.h"
#include "ui/language/text.h"
#include "ui/widgets/controls.h"

namespace fivefold::ui {

AnswerForm::AnswerForm(Exercise exercise, QWidget* parent)
    : QWidget(parent), exercise_(std::move(exercise)), feedback_(makeParagraph()) {
    feedback_->setObjectName("feedback");
    feedback_->hide();
    QVBoxLayout* column = makeColumn({makeParagraph(qt(exercise_.question))}, 10);
    column->addLayout(makeGiven());
    column->addLayout(makeBlanks());
    column->addWidget(feedback_);
    setLayout(column);
}

QLayout* AnswerForm::makeGiven() const {
    QHBoxLayout* row = makeRow();
    for (int member = 0; member < std::ssize(exercise_.given); ++member) {
        const Code code = exercise_.stripe->code();
        auto* name = new Label(qt(code.name(member)), TextStyle::Strong, memberTone(code, member));
        auto* value = new Label(qt(exercise_.given[member]), TextStyle::Body,
                                hasMember(exercise_.stripe->lost, member) ? Tone::Danger : Tone::Plain);
        value->setFont(themeFont(TextStyle::Mono, 1.1));
        name->setAlignment(Qt::AlignCenter);
        value->setAlignment(Qt::AlignCenter);
        row->addLayout(makeColumn({name, value}, 3), 1);
    }
    return row;
}

QLayout* AnswerForm::makeBlanks() {
    QHBoxLayout* row = makeRow({}, kCardSpacing);
    for (const Blank& blank : exercise_.blanks) {
        const QString label = qt(blank.label);
        const Entry& entry = entries_.emplace_back(Entry{new QLineEdit, new Label({}, TextStyle::Strong)});
        entry.edit->setObjectName("blank" + QString::number(entries_.size()));
        entry.edit->setAccessibleName(label);
        entry.edit->setPlaceholderText(blank.kind == Blank::Kind::Member ? tr("D1 to P5") : tr("0 to 15"));
        entry.edit->setMaxLength(40);
        entry.edit->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
        connect(entry.edit, &QLineEdit::returnPressed, this, &AnswerForm::submitted);
        connect(entry.edit, &QLineEdit::textEdited, entry.mark, &QLabel::clear);

        QVBoxLayout* field = makeColumn({entry.edit}, 3);
        field->insertLayout(0, makeRow({new Label(label, TextStyle::Body, Tone::Muted), nullptr, entry.mark}));
        row->addLayout(field, 1);
    }
    row->addStretch(kParityCount - static_cast<int>(entries_.size()));
    return row;
}

bool AnswerForm::check() {
    int rightCount = 0;
    QString problem;
    for (int index = 0; index < entries_.size(); ++index) {
        const QString text = entries_[index].edit->text().trimmed();
        const auto result = exercise_.check(exercise_.blanks[index], text.toStdString());
        const bool isRight = result.value_or(false);
        rightCount += isRight ? 1 : 0;
        entries_[index].mark->setText(text.isEmpty() ? "" : isRight ? "✓" : "✗");
        entries_[index].mark->setTone(isRight ? Tone::Good : Tone::Danger);
        if (!result && !text.isEmpty() && problem.isEmpty()) {
            problem = qt(result.error().message);
        }
    }
    const bool isSolved = rightCount == entries_.size();
    feedback_->showText(isSolved ? tr("All right.")
                                 : tr("%1 of %2 right. %3").arg(rightCount).arg(entries_.size()).arg(problem));
    feedback_->setTone(isSolved ? Tone::Good : Tone::Warning);
    return isSolved;
}

} // namespace fivefold::ui
