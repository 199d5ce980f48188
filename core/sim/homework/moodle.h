#pragma once

#include "core/sim/homework/document.h"

// A question bank in Moodle's XML format.
namespace fivefold {

/// Puts the questions that follow it into a category of the course. No name may hold a slash.
std::string moodleCategory(const std::vector<std::string>& path);

/// An "embedded answers" question that marks itself, with the hint and the working as its feedback.
std::string moodleQuestion(const std::string& name, const Exercise& exercise, const Wording& word);

std::string moodleQuiz(std::string_view questions);

} // namespace fivefold
