#pragma once

#include "ui/classroom/lessons/lesson.h"

#include <QPointer>
#include <QWidget>

class QPushButton;
class QShortcut;
class QTabBar;
class QVBoxLayout;

namespace fivefold::ui {

class Toast;
class LabView;
class LessonGuide;
class PageHeader;

/// The classroom: lessons, labs and exercises, with what a lecturer needs to save, export and present them.
class ClassroomPage : public QWidget {
    Q_OBJECT

public:
    explicit ClassroomPage(QWidget* parent = nullptr);

    /// What is being shown.
    [[nodiscard]] Scenario scenario() const;
    /// Reads a scenario, a lesson or a folder of lessons in the background. A bad one leaves the view as it is, under
    /// a message.
    void openFile(const QString& path);

private:
    LabView* makeView(std::size_t index);
    /// Makes the view when it is first wanted, which keeps the opening short.
    LabView* viewAt(std::size_t index);
    QWidget* makeFileButton();

    void enterTab(int tab);
    void showView(std::size_t index);
    void showInLesson(const Scenario& scenario);
    void showInLab(const Scenario& scenario);
    void showCourse(const QList<Lesson>& course);
    void showTitle();

    void askToOpen();
    void askForCourse();
    void askToSave();
    void askToExport();
    void askForWorksheet(int seed);
    void askForHomework();
    void togglePresenting();

    QWidget* content_; ///< All that is shown. The presenter borrows it.
    PageHeader* header_;
    QTabBar* tabs_;
    QTabBar* codeTabs_; ///< The labs under the last tab.
    QPushButton* present_;
    Toast* toast_;
    LessonGuide* guide_;
    QVBoxLayout* viewColumn_;
    std::array<LabView*, std::variant_size_v<decltype(Scenario::scene)>> views_{}; ///< In the order of Scenario::scene.
    LabView* view_ = nullptr;
    QList<QShortcut*> pageKeys_;
    QPointer<QWidget> presenter_;

    bool isInLesson_ = false;
    Scenario lessonScenario_;  ///< Where the lesson stood when its tab was left.
    QList<Scenario> borrowed_; ///< What the views held before a lesson took them.
};

} // namespace fivefold::ui
