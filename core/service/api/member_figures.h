#pragma once

#include "core/service/api/snapshot.h"

// What a member's page shows, in the window and on the command line. Pure functions.
namespace fivefold {

enum class Figure { ReadRate, WriteRate, ReadLatency, WriteLatency };

/// In seconds. The others are in bytes a second.
constexpr bool isLatency(Figure figure) {
    return figure == Figure::ReadLatency || figure == Figure::WriteLatency;
}

/// One for each member, in role order. Unset for a member that is not in use, or has not been measured.
std::vector<std::optional<double>> figuresOf(const Snapshot& snapshot, Figure figure);
/// Unset where no other member has the figure.
std::optional<double> medianOfOthers(const std::vector<std::optional<double>>& figures, int index);

/// MemberView::drive, or as much of it as an owner of the first release tells.
LastSeen knownDriveOf(const MemberStatus& member, const MemberView& view);
/// Leaves out the readings of the drives that had the role before. `trends` are of that one role.
std::vector<SmartRecord> readingsOfDrive(const Trends& trends, const MemberView& view);

} // namespace fivefold
