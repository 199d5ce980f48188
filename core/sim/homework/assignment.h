#pragma once

#include "core/sim/classroom/exercise.h"

#include <functional>

namespace fivefold {

inline constexpr int kMostStudents = 999;
/// A student can test guesses at the secret against their own sheet, so a shorter one gets a warning.
inline constexpr std::size_t kSafeSecretBytes = 12;

/// HMAC-SHA-256. It is passed in, since this layer has no library that offers it.
using KeyedHash = std::function<std::string(std::string_view key, std::string_view message)>;

/// Each student's exercises.
struct Assignment {
    /// Six digits that differ from secret to secret, by which a sheet is matched with its key.
    std::string setName;
    std::vector<int> topics;
    std::vector<std::vector<Exercise>> students;
};

/// Takes names from kExerciseTopics, or the groups "fivefold", "reed-solomon" and "all", in any case, between commas
/// or spaces. Gives their indices, ascending.
std::expected<std::vector<int>, Message> parseTopics(const std::vector<std::string>& lists);

/// A student's exercise follows from the secret, the student's number and the topic, so more students or topics can be
/// added later. No two students get the same one while the topic has fresh ones to give.
std::expected<Assignment, Message> assign(int studentCount, std::string_view secret, const std::vector<int>& topics,
                                          const KeyedHash& hash);

} // namespace fivefold
