#pragma once

#include "core/service/api/commands.h"
#include "core/service/api/known_array.h"

namespace fivefold {

/// Members of the admin's group run the array, but do not get its owner's rights over the rest of the machine:
/// they cannot have it overwrite, make or mount files of their choice, reach other hosts, or run a program.
Status checkGroupMay(const Command& command, const KnownArray& array);

/// Whether the error is that one, so that root could run the command.
bool isRefusalToGroup(const Error& error);

} // namespace fivefold
