#pragma once

#include "ui/classroom/scenario/scenario.h"

#include <QList>
#include <QString>

namespace fivefold::ui {

class JsonText;

/// A paragraph, and a task that the lab checks. Its text is English; show it through lessonText().
struct LessonPart {
    QString text;
    QString task;
    QString done; ///< What to notice, once the goal is met.
    Scenario start;
    Facts goal;
    Scenario solution;

    /// Whether the task takes a control that a lab hides during lessons.
    [[nodiscard]] bool needsEveryControl() const;
};

struct Lesson {
    QString id; ///< The base name of ours, or the path of another. Under it, progress is remembered.
    QString title;
    QList<LessonPart> parts;
};

inline constexpr const char* kLessonFormat = "fivefold-lesson";

/// Throws a ScenarioError. Trying the tasks runs their labs, so it is for other threads than the UI's.
Lesson lessonIn(const JsonText& json, const QString& id, bool triesTasks);

/// The lessons that are compiled in from resources/lessons, in the order of their names.
const QList<Lesson>& lessons();

} // namespace fivefold::ui
