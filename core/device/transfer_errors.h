#pragma once

#include "core/device/error.h"

namespace fivefold {

/// Classifies a member's failed read, write or flush. `doing` completes "Could not …".
///
/// Gone means that the way to the device is cut, or that it refuses all writes: nothing is known against the medium, so
/// the member is taken back when it returns. Io blames the medium, and NoSpace nobody.
std::unexpected<Error> failTransfer(int number, const Message& doing);

/// Whether the kernel or the server was short of something, so that the same request may work a moment later.
bool isPassingShortage(int number);

} // namespace fivefold
