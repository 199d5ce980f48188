#pragma once

#include "app/ctl/output.h"
#include "core/service/api/snapshot.h"

// Snapshots and jobs, for people and for scripts. docs/cli.md lists the keys.
namespace fivefold::ctl {

void printStatus(const Snapshot& snapshot);
/// "with checksums" or "without checksums".
const char* checksumsPhrase(const Geometry& geometry);
/// Empty where there is nothing that needs doing.
std::string nextCommand(const Snapshot& snapshot);
QJsonObject statusJson(const Snapshot& snapshot);
std::string statusAsPrometheus(const Snapshot& snapshot);

void printJob(const JobView& job, const Geometry& geometry);
QJsonObject jobJson(const JobView& job, const Geometry& geometry);
/// "Scrub 62%, 12 MiB/s, about 10 s left".
std::string progressOf(const JobView& job);

/// Of the volume, so that the admin can find the files that they belong to.
void printLostRanges(const Snapshot& snapshot);
QJsonValue rangesJson(const std::vector<Range>& ranges);

QJsonObject smartJson(const SmartReading& reading);
QJsonObject alertJson(const Alert& alert);
/// In single quotes, unless a shell would take it as it is.
std::string shellWord(const std::string& text);

} // namespace fivefold::ctl
