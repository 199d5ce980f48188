#pragma once

#include "core/array/assembly/assembly.h"
#include "core/array/assembly/found_label.h"
#include "core/array/types/options.h"

namespace fivefold {

/// Decides from their labels alone which array the devices form, which history is in force, and who has which role.
/// Writes nothing.
///
/// `serving` is the assembly that this one follows, if that has served data, or else null. Its history and its devices
/// then stay in force, so that no device that turns up can change the volume under its user.
Result<Assembly> assemble(const std::vector<FoundLabel>& found, const OpenOptions& options, const Assembly* serving);

} // namespace fivefold
