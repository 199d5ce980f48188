#pragma once

#include "app/ctl/output.h"
#include "core/service/api/snapshot.h"

// One member's drive, for people and for scripts.
namespace fivefold::ctl {

QJsonObject locatingJson(const Locating& locating);

/// Its entry in the `members` of a status, with its drive's SMART readings and its events, both oldest first.
QJsonObject memberPageJson(const Snapshot& snapshot, int index, const Trends& trends, const std::vector<Event>& events);
void printMemberPage(const Snapshot& snapshot, int index, const Trends& trends, const std::vector<Event>& events);

} // namespace fivefold::ctl
