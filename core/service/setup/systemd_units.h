#pragma once

#include "core/service/api/known_array.h"
#include "core/service/setup/setup_record.h"

// The units that serve, mount and trim an array.
namespace fivefold {

bool isSystemdRunning();
Status systemctl(const std::vector<std::string>& arguments);
bool isUnitEnabled(const std::string& unit);
/// Also while it starts, stops, or waits to be restarted.
bool isUnitActive(const std::string& unit);
/// Stops it if it is active, and clears a failure.
Status stopUnit(const std::string& unit);

/// The instance of fivefold@.service that serves the array, or would. It has the array's name where it can.
std::string serviceUnitOf(const KnownArray& array);
bool isNamedAfter(const std::string& unit, const KnownArray& array);
/// As `systemd-escape --path --suffix=mount` gives it.
std::string mountUnitOf(const std::string& mountPoint);

/// Whether the unit names its array by UUID, so that neither a rename nor a visitor of the same name can mislead it.
bool isUnitPinned(const std::string& unit);
/// Where the package is not installed, this also gives the unit a file of its own.
Status pinUnit(const std::string& unit, const KnownArray& array);
Status unpinUnit(const std::string& unit);

/// Has each start of the service mount the filesystem, and makes the timer that trims it.
Status writeMountUnits(const SetupRecord& record);
Status removeMountUnits(const SetupRecord& record);

} // namespace fivefold
