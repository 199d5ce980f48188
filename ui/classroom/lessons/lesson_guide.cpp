#include "ui/classroom/lessons/lesson_guide.h"

#include "ui/classroom/lab/lab_controls.h"
#include "ui/language/text.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/glyph.h"

#include <QAbstractItemView>
#include <QEvent>

namespace fivefold::ui {
namespace {

constexpr const char* kFinishedLessonsKey = "finished";
constexpr const char* kOpenLessonKey = "lesson";
constexpr const char* kDonePartsKey = "parts";

} // namespace

LessonGuide::LessonGuide(QWidget* parent)
    : Card({}, {}, parent), finished_(settings_.value(kFinishedLessonsKey).toStringList()),
      doneParts_(settings_.value(kDonePartsKey).toStringList()), picker_(makeChoice("lesson", tr("Lesson"), {})),
      text_(makeParagraph()), panel_(new ui::Panel), status_(new Label({}, TextStyle::Strong)), task_(makeParagraph()),
      previous_(makeButton(tr("Previous"), "previous", ButtonKind::Link)),
      showMe_(makeButton({}, "showMe", ButtonKind::Link)), next_(makeButton({}, "next", ButtonKind::Link)) {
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

    picker_->setMaximumWidth(480);
    picker_->setMaxVisibleItems(20);
    connect(picker_, &QComboBox::activated, this, [this](int lesson) { open(lesson, 0); });
    connect(previous_, &QPushButton::clicked, this, [this] { moveBy(-1); });
    connect(next_, &QPushButton::clicked, this, [this] { moveBy(1); });
    connect(showMe_, &QPushButton::clicked, this, [this] {
        if (isOver()) {
            open(lesson_, part_);
        } else {
            showSolution();
        }
    });
    listLessons();
    display();
}

void LessonGuide::setCourse(const QList<Lesson>& course) {
    course_ = course;
    listLessons();
    open(lesson_, 0);
}

void LessonGuide::listLessons() {
    const QString lastOpen = settings_.value(kOpenLessonKey).toString();
    picker_->clear();
    lesson_ = 0;
    for (const Lesson& lesson : std::as_const(course_)) {
        lesson_ = lesson.id == lastOpen ? picker_->count() : lesson_;
        picker_->addItem(tr("%1. %2").arg(picker_->count() + 1).arg(lessonText(lesson.title)));
    }
    picker_->view()->setMinimumWidth(picker_->view()->sizeHintForColumn(0) + 3 * picker_->iconSize().width());
    tickFinishedLessons();
}

void LessonGuide::showSolution() {
    progress_ = Progress::Shown;
    display();
    emit scenarioWanted(part().solution);
}

void LessonGuide::open(int lesson, int part) {
    lesson_ = lesson;
    part_ = part;
    progress_ = Progress::Trying;
    settings_.setValue(kOpenLessonKey, course_[lesson].id);
    display();
    emit scenarioWanted(this->part().start);
}

void LessonGuide::moveBy(int direction) {
    const int part = part_ + direction;
    if (part < 0) {
        open(lesson_ - 1, static_cast<int>(course_[lesson_ - 1].parts.size()) - 1);
    } else if (part < course_[lesson_].parts.size()) {
        open(lesson_, part);
    } else if (lesson_ + 1 < course_.size()) {
        open(lesson_ + 1, 0);
    } else {
        emit courseEnded();
    }
}

void LessonGuide::turnPage(int direction) {
    if (direction > 0 && !isOver()) {
        showSolution();
    } else if (direction > 0 || lesson_ > 0 || part_ > 0) {
        moveBy(direction);
    }
}

void LessonGuide::judge(const Facts& facts, bool isTyping) {
    if (isOver()) {
        return;
    }
    progress_ = isTyping ? Progress::Typing : meets(facts, part().goal) ? Progress::Done : Progress::Trying;
    const Lesson& lesson = course_[lesson_];
    const auto keyOf = [&](int index) { return lesson.id + '#' + QString::number(index + 1); };
    if (progress_ == Progress::Done && !finished_.contains(lesson.id) && !doneParts_.contains(keyOf(part_))) {
        doneParts_.append(keyOf(part_));
        QStringList keys;
        while (keys.size() < lesson.parts.size()) {
            keys.append(keyOf(static_cast<int>(keys.size())));
        }
        if (std::ranges::all_of(keys, [&](const QString& key) { return doneParts_.contains(key); })) {
            doneParts_.removeIf([&](const QString& key) { return keys.contains(key); });
            finished_.append(lesson.id);
            settings_.setValue(kFinishedLessonsKey, finished_);
            tickFinishedLessons();
        }
        settings_.setValue(kDonePartsKey, doneParts_);
    }
    display();
}

void LessonGuide::display() {
    const qsizetype count = course_[lesson_].parts.size();
    const Tone tone = progress_ == Progress::Done    ? Tone::Good
                      : progress_ == Progress::Shown ? Tone::Muted
                                                     : Tone::Accent;
    picker_->setCurrentIndex(lesson_);
    text_->setText(lessonText(part().text));
    panel_->setTone(tone);
    status_->setTone(tone);
    const std::array states{tr("Try it, %1 of %2"), tr("Press Enter, %1 of %2"), tr("Shown, %1 of %2"),
                            tr("✓ Done, %1 of %2")};
    status_->setText(states.at(static_cast<std::size_t>(progress_)).arg(part_ + 1).arg(count));
    task_->setText(lessonText(isOver() ? part().done : part().task));
    previous_->setVisible(lesson_ > 0 || part_ > 0);
    showMe_->setText(isOver() ? tr("Again") : tr("Show me"));
    const QString onward = part_ + 1 < count              ? tr("Next")
                           : lesson_ + 1 < course_.size() ? tr("Next lesson")
                                                          : tr("Exercises");
    next_->setText(isOver() ? onward + " →" : tr("Skip"));
}

void LessonGuide::tickFinishedLessons() {
    for (int lesson = 0; lesson < picker_->count(); ++lesson) {
        const bool isFinished = finished_.contains(course_[lesson].id);
        picker_->setItemData(lesson, isFinished ? tr("Finished") : QString(), Qt::AccessibleDescriptionRole);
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
