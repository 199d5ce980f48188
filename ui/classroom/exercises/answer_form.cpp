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
    for (const Given& given : exercise_.given) {
        auto* name = new Label(qt(given.name), TextStyle::Strong, given.isParity ? Tone::Parity : Tone::Accent);
        auto* value = new Label(qt(given.value), TextStyle::Body, given.isLost ? Tone::Danger : Tone::Plain);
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
        const std::array forms{tr("0 to 15"), tr("A name, as above"), tr("A number"), tr("In binary")};
        entry.edit->setPlaceholderText(forms.at(static_cast<std::size_t>(blank.kind)));
        entry.edit->setAcceptDrops(false);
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

void AnswerForm::check(bool isFinal) {
    std::vector<std::string> texts;
    for (const Entry& entry : std::as_const(entries_)) {
        texts.push_back(entry.edit->text().trimmed().toStdString());
    }
    const std::vector<BlankMark> marks = exercise_.mark(texts);
    QString question;
    bool isMiss = false;
    for (int index = 0; index < entries_.size(); ++index) {
        Entry& entry = entries_[index];
        const auto kind = static_cast<std::size_t>(marks[index].kind);
        entry.mark->setText(std::array{"", "✓", "✗", "?"}.at(kind));
        entry.mark->setTone(std::array{Tone::Plain, Tone::Good, Tone::Danger, Tone::Warning}.at(kind));
        question = question.isEmpty() ? qt(marks[index].question) : question;
        if (marks[index].kind == BlankMark::Kind::Wrong) {
            isMiss |= std::exchange(entry.lastWrong, entry.edit->text()) != entry.edit->text() || isFinal;
        }
    }
    misses_ += isMiss ? 1 : 0;
    const auto rightCount = std::ranges::count(marks, BlankMark::Kind::Right, &BlankMark::kind);
    isSolved_ = rightCount == entries_.size();
    feedback_->showText(isSolved_ ? tr("All right.")
                                  : tr("%1 of %2 right. %3").arg(rightCount).arg(entries_.size()).arg(question));
    feedback_->setTone(isSolved_ ? Tone::Good : Tone::Warning);
}

} // namespace fivefold::ui
