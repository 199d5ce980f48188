#pragma once

#include "core/sim/homework/assignment.h"
#include "core/sim/homework/document.h"

#include <filesystem>

// The files of an assignment.
namespace fivefold {

enum class HandoutFormat { Latex, Html, Moodle };

/// In the order of HandoutFormat.
inline constexpr std::array<std::string_view, 3> kHandoutFormatNames{"latex", "html", "moodle"};

struct Handout {
    std::filesystem::path path; ///< Within the folder of the assignment.
    std::string contents;
    bool holdsAnswers = false;
};

/// A sheet for each student in `questions`, or one bank for Moodle, and a key for each in `keys`.
std::vector<Handout> makeHandouts(const Assignment& assignment, HandoutFormat format, const Wording& word);

/// Saves one file whole, with this mode if it is new. Gives the reason where it could not.
using HandoutSaver =
    std::function<std::optional<Message>(const std::string& path, std::string_view contents, unsigned mode)>;

/// Makes the folders, and saves the answers for their owner's eyes only. Unless it may replace them, it writes nothing
/// where any of the files is already there with other contents, or the folder has another set. Gives the reason where
/// it stopped.
std::optional<Message> saveHandouts(const std::filesystem::path& folder, const std::string& setName,
                                    const std::vector<Handout>& handouts, bool mayReplace, const HandoutSaver& save);

} // namespace fivefold
