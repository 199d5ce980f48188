#pragma once

#include "core/service/api/snapshot.h"

namespace fivefold {

/// Does nothing where there is no session bus.
void notifyDesktop(const std::string& arrayName, const Alert& alert);

/// To the system log, to the desktop, and as JSON to the admin's program, which it waits for. Only that can fail.
/// A sandbox's alerts go to the program alone: nobody wants to be called away for a drive that they pulled in play.
Status deliverAlert(const Snapshot& snapshot, const Alert& alert);

} // namespace fivefold
