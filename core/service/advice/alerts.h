#pragma once

#include "core/service/api/snapshot.h"

// What the admin is told of, and when. Pure functions.
namespace fivefold {

/// Brings the standing alerts in line with the snapshot, and returns those that are news.
/// An alert ends with its cause. Until then it comes again, acknowledged or not, only when its level rises.
/// `agesMs` has, by key, how long ago alerts were raised by a monotonic clock. The others are aged by the calendar.
std::vector<Alert> reviewAlerts(std::vector<Alert>& standing, const Snapshot& snapshot, std::int64_t atMs,
                                const std::map<std::string, std::int64_t>& agesMs = {});

/// Only a service or a window reviews alerts. This keeps the others from showing those whose cause has ended.
void dropEndedAlerts(Snapshot& snapshot);

/// An empty key acknowledges all.
Status acknowledgeAlert(std::vector<Alert>& standing, const std::string& key);

/// A scheduled scrub that did not finish is tried again a day later.
/// A time that lies in the future was taken from a wrong clock, and holds no scrub back for more than a day or two.
bool isScrubDue(const ArrayStatus& status, const CareSettings& care, std::int64_t lastTriedMs, std::int64_t atMs);

} // namespace fivefold
