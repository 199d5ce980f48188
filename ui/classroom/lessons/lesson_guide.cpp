#include "ui/classroom/lessons/lesson_guide.h"

#include "ui/classroom/lab/lab_controls.h"
#include "ui/language/text.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/glyph.h"

#include <QEvent>

namespace fivefold::ui {
namespace {

constexpr const char* kFinishedLessonsKey = "finished";
constexpr const char* kOpenLessonKey = "lesson";

} // namespace

LessonGuide::LessonGuide(QWidget* parent)
    : Card({}, {}, parent), finished_(settings_.value(kFinishedLessonsKey).toStringList()),
      picker_(makeChoice("lesson", tr("Lesson"), {})), text_(makeParagraph()), panel_(new ui::Panel),
      status_(new Label({}, TextStyle::Strong)), task_(makeParagraph()),
      previous_(makeButton(tr("Previous"), "previous", ButtonKind::Link)),
      showMe_(makeButton({}, "showMe", ButtonKind::Link)), next_(makeButton({}, "next", ButtonKind::Link)) {
    const QString lastOpen = settings_.value(kOpenLessonKey).toString();
    for (const Lesson& lesson : lessons()) {
        lesson_ = lesson.id == lastOpen ? picker_->count() : lesson_;
        picker_->addItem(tr("%1. %2").arg(picker_->count() + 1).arg(lessonText(lesson.title)));
    }
    picker_->setParent(this);
    status_->setObjectName("taskStatus");
    text_->setAlignment(Qt::AlignTop);
    task_->setAlignment(Qt::AlignTop);

    QVBoxLayout* taskColumn = makeColumn({}, 4);
    taskColumn->setContentsMargins(12, 8, 8, 8);
    taskColumn->addLayout(makeRow({status_, nullptr, previous_, showMe_, next_}, 2));
    taskColumn->addWidget(task_, 1);
    panel_->setLayout(taskColumn);
    panel_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
    QHBoxLayout* row = makeRow({}, 18);
    row->addWidget(text_, 1);
    row->addWidget(panel_, 1);
    body()->addLayout(row);
    body()->setContentsMargins(18, 12, 12, 12);

    picker_->setSizeAdjustPolicy(QComboBox::AdjustToContents);
    connect(picker_, &QComboBox::activated, this, [this](int lesson) { open(lesson, 0); });
    connect(previous_, &QPushButton::clicked, this, [this] { moveBy(-1); });
    connect(next_, &QPushButton::clicked, this, [this] { moveBy(1); });
    connect(showMe_, &QPushButton::clicked, this, [this] {
        if (isPartDone_) {
            open(lesson_, part_);
        } else {
            emit scenarioWanted(part().solution);
        }
    });
    tickFinishedLessons();
    display();
}

void LessonGuide::open(int lesson, int part) {
    lesson_ = lesson;
    part_ = part;
    isPartDone_ = false;
    settings_.setValue(kOpenLessonKey, lessons()[lesson].id);
    display();
    emit scenarioWanted(this->part().start);
}

void LessonGuide::moveBy(int direction) {
    const int part = part_ + direction;
    if (part < 0) {
        open(lesson_ - 1, static_cast<int>(lessons()[lesson_ - 1].parts.size()) - 1);
    } else if (part < lessons()[lesson_].parts.size()) {
        open(lesson_, part);
    } else if (lesson_ + 1 < lessons().size()) {
        open(lesson_ + 1, 0);
    } else {
        emit courseEnded();
    }
}

void LessonGuide::turnPage(int direction) {
    if (direction > 0 && !isPartDone_) {
        emit scenarioWanted(part().solution);
    } else if (direction > 0 || lesson_ > 0 || part_ > 0) {
        moveBy(direction);
    }
}

void LessonGuide::judge(const Facts& facts) {
    if (isPartDone_ || !meets(facts, part().goal)) {
        return;
    }
    isPartDone_ = true;
    const Lesson& lesson = lessons()[lesson_];
    if (part_ + 1 == lesson.parts.size() && !finished_.contains(lesson.id)) {
        finished_.append(lesson.id);
        settings_.setValue(kFinishedLessonsKey, finished_);
        tickFinishedLessons();
    }
    display();
}

void LessonGuide::display() {
    const qsizetype count = lessons()[lesson_].parts.size();
    const Tone tone = isPartDone_ ? Tone::Good : Tone::Accent;
    picker_->setCurrentIndex(lesson_);
    text_->setText(lessonText(part().text));
    panel_->setTone(tone);
    status_->setTone(tone);
    status_->setText((isPartDone_ ? tr("✓ Done, %1 of %2") : tr("Try it, %1 of %2")).arg(part_ + 1).arg(count));
    task_->setText(lessonText(isPartDone_ ? part().done : part().task));
    previous_->setVisible(lesson_ > 0 || part_ > 0);
    showMe_->setText(isPartDone_ ? tr("Again") : tr("Show me"));
    const QString onward = part_ + 1 < count                ? tr("Next")
                           : lesson_ + 1 < lessons().size() ? tr("Next lesson")
                                                            : tr("Exercises");
    next_->setText(isPartDone_ ? onward + " →" : tr("Skip"));
}

void LessonGuide::tickFinishedLessons() {
    for (int lesson = 0; lesson < picker_->count(); ++lesson) {
        const bool isFinished = finished_.contains(lessons()[lesson].id);
        picker_->setItemIcon(lesson,
                             glyphIcon(isFinished ? Glyph::Tick : Glyph::Dot, isFinished ? Tone::Good : Tone::Faint));
    }
}

void LessonGuide::changeEvent(QEvent* event) {
    Card::changeEvent(event);
    if (event->type() == QEvent::StyleChange) {
        tickFinishedLessons();
    }
}

} // namespace fivefold::ui
