#pragma once

#include "ui/classroom/lessons/lesson.h"
#include "ui/widgets/card.h"
#include "ui/widgets/settings_file.h"

#include <QComboBox>
#include <QPushButton>

namespace fivefold::ui {

/// Leads through the lessons: shows a part's text and task, judges the lab's facts, and remembers progress.
class LessonGuide : public Card {
    Q_OBJECT

public:
    explicit LessonGuide(QWidget* parent = nullptr);

    /// Lists the lessons, with a tick on those finished. The page takes it into its own layout.
    [[nodiscard]] QComboBox* picker() const { return picker_; }
    [[nodiscard]] int lessonIndex() const { return lesson_; }
    [[nodiscard]] const LessonPart& part() const { return course_[lesson_].parts[part_]; }
    [[nodiscard]] const QList<Lesson>& course() const { return course_; }

    /// Opens it at the lesson that was last open, or else at its first. It must have one.
    void setCourse(const QList<Lesson>& course);

    /// A task is not judged in the middle of typing.
    void judge(const Facts& facts, bool isTyping);
    /// For a remote control: onward does the task and then leaves it, and back goes to the part before.
    void turnPage(int direction);

signals:
    void scenarioWanted(const fivefold::ui::Scenario& scenario);
    /// The last part of the last lesson has been left behind.
    void courseEnded();

protected:
    void changeEvent(QEvent* event) override;

private:
    enum class Progress { Trying, Typing, Shown, Done };

    [[nodiscard]] bool isOver() const { return progress_ == Progress::Shown || progress_ == Progress::Done; }
    void listLessons();
    void showSolution();
    void open(int lesson, int part);
    void moveBy(int direction);
    void display();
    void tickFinishedLessons();

    QList<Lesson> course_ = lessons();
    int lesson_ = 0;
    int part_ = 0;
    Progress progress_ = Progress::Trying;
    SettingsFile settings_{"classroom"};
    QStringList finished_;
    QStringList doneParts_; ///< Those that the student did, in lessons that are not yet finished.

    QComboBox* picker_;
    Label* text_;
    ui::Panel* panel_;
    Label* status_;
    Label* task_;
    QPushButton* previous_;
    QPushButton* showMe_;
    QPushButton* next_;
};

} // namespace fivefold::ui
