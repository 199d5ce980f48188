#pragma once

#include "core/service/api/snapshot.h"

// Sentences that the history, the alerts and the commands share.
namespace fivefold {

/// Either may be empty.
std::string joinSentences(const std::string& first, const std::string& second);

/// "D3 is missing.", with the reason and the way out.
std::string describeMember(const MemberStatus& member);

/// "Its drive was /dev/sdc (Shelf 9, serial Z1X), and has been gone since 2026-01-05T09:30:00Z." Or empty.
std::string describeLastSeen(const std::optional<LastSeen>& seen);
/// Why a device is not in use, with its path.
std::string describeSetAside(const SetAsideDevice& device);
/// With the way out. Empty where there is space.
std::string describeLackOfSpace(const ArrayStatus& status);

/// "Scrub", "Rebuild of D3 and P1".
std::string titleOf(const JobView& job);
/// "Scrub paused at 40%.", or what a finished job found.
std::string describeJob(const JobView& job);
Severity severityOf(const JobView& job);
int percentOf(const JobView& job);

} // namespace fivefold
