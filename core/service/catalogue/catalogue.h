#pragma once

#include "core/service/api/known_array.h"

// The arrays that this user knows, under $XDG_STATE_HOME/fivefold. It holds only hints of where to look and the
// admin's settings: the labels say what is a member. Every call does I/O, and may come from any thread or process.
namespace fivefold {

/// The catalogue, then arrays that a service offers, then those found by their labels on attached drives. By name.
std::vector<KnownArray> listArrays();
/// The same, with the arrays on drives found already.
std::vector<KnownArray> listArrays(const std::vector<KnownArray>& onDrives);
/// By the labels on the attached drives that this user can read.
std::vector<KnownArray> arraysOnDrives();
/// The paths of the others. It opens none.
std::vector<std::string> forbiddenDrives();
/// That they could not be searched, and how they could. Empty for none.
Message describeForbiddenDrives(const std::vector<std::string>& paths);

/// What to call an array in a command: its name, or its UUID where the name means another or is ambiguous.
std::string handleOf(const Uuid& uuid, const std::string& name);

/// Takes a name, a UUID or a folder. An array that was not known before is from now on.
Result<KnownArray> findArray(const std::string& array);

/// Adds the array that these members belong to, as after a move from another machine. One that is known gains them.
Result<KnownArray> adoptArray(const std::vector<std::string>& paths);

/// Takes the array off the list. Its members and its history stay.
Status forgetArray(const Uuid& uuid);

/// The same by a name, a UUID or the folder that is listed for it. The folder of a copy is refused. Where the name had
/// followed a copy, it goes back to the original, with its settings.
Result<KnownArray> forgetArray(const std::string& array);

} // namespace fivefold
