#pragma once

#include "ui/classroom/scenario/scenario.h"

#include <QList>
#include <QString>

namespace fivefold::ui {

/// A paragraph, and a task that the lab checks. Its text is English; show it through lessonText().
struct LessonPart {
    QString text;
    QString task;
    QString done; ///< What to notice, once the goal is met.
    Scenario start;
    Facts goal;
    Scenario solution;
};

struct Lesson {
    QString id; ///< Its file's base name, under which progress is remembered.
    QString title;
    QList<LessonPart> parts;
};

/// The lessons that are compiled in from resources/lessons, in the order of their names.
const QList<Lesson>& lessons();

} // namespace fivefold::ui
