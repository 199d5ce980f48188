#pragma once

#include "core/array/assembly/assembly.h"
#include "core/array/assembly/found_label.h"

namespace fivefold {

/// Gives each role of `head` to the one device that can claim it, and sets the others aside with the reason.
/// Between duplicates, the device whose identity comes first in `preferred` wins.
Assembly assignRoles(const Label& head, const std::vector<FoundLabel>& found,
                     const std::vector<std::string>& preferred = {});

/// For an array that is to be written. Where it cannot do without them, they stay, and make it read-only.
void setAsideWriteProtected(Assembly& assembly);

/// What the status says of a device that has this record, and may not be used.
SetAsideDevice setAsideFor(const Doubt& doubt, const std::string& path, const MemberRecord* record);

} // namespace fivefold
