#pragma once

#include "ui/classroom/lessons/lesson.h"
#include "ui/classroom/scenario/scenario_error.h"

#include <expected>

// What a lecturer can open in the classroom. These functions read files, so keep them off the UI thread.
namespace fivefold::ui {

using ClassroomFile = std::variant<Scenario, QList<Lesson>>;

/// A scenario, a lesson, or a folder whose JSON files are lessons, in the order of their names.
std::expected<ClassroomFile, ScenarioError> readClassroomFile(const QString& path);

/// Whether the path is meant for the classroom, rather than as the name or the folder of an array.
bool isForClassroom(const QString& path);

} // namespace fivefold::ui
