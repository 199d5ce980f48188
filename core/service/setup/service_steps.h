#pragma once

#include "core/service/setup/plan.h"
#include "core/service/setup/setup_record.h"

// The steps that start an array's service, and that put things back as a SetupRecord says they were.
namespace fivefold {

/// Returns the volume's loop device.
Result<std::string> startService(const SetupRecord& record, const KnownArray& array);
Status restoreService(const SetupRecord& record);

/// Through the owner where the array has one that stays, and in the catalogue in any case.
Status setGroupOf(const KnownArray& array, const std::string& group);

/// Fails where a process that is not the unit's would keep the array: a service that was started by hand, or a window
/// with the volume attached.
Status checkOwnerCanLeave(const Snapshot& snapshot, const std::string& unit);

} // namespace fivefold
