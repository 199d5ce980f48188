#pragma once

#include "core/device/error.h"
#include "core/history/records.h"

namespace fivefold {

inline constexpr std::size_t kMaxSmartReportBytes = 4 << 20;

/// Reads the output of `smartctl --json`, decoded as by decodeReport(). Fails only where it is something else.
Result<SmartReading> parseSmart(std::string_view report, const std::string& encoding = {});

/// Refuses what cannot be a value of smartctl's -d, and the types that write to the drive.
Status checkSmartType(const std::string& type);

/// Runs smartctl, which leaves a sleeping drive asleep. Whatever goes wrong gives Unknown, with the reason.
/// `type` is for its -d, and empty lets it guess.
SmartReading readSmart(const std::string& device, const std::string& type = {});

/// Rises whenever the drive gets worse.
std::uint64_t concernOf(const SmartReading& reading);

} // namespace fivefold
