#pragma once

#include "core/service/api/snapshot.h"

namespace fivefold {

/// Does nothing where there is no session bus.
void notifyDesktop(const std::string& arrayName, const Alert& alert);

/// To the system log, to the desktop, and as JSON to the admin's program, which it waits for. Only that can fail.
/// Mail and the webhook are left to an Outbox.
/// A sandbox's alerts skip the log and the desktop: nobody wants to be called away for a drive that they pulled in
/// play.
Status deliverAlert(const Snapshot& snapshot, const Alert& alert);

/// Those ways, and once each by mail and to the webhook. It waits for all, and names each that failed.
Status sendTestAlert(const Snapshot& snapshot);

} // namespace fivefold
