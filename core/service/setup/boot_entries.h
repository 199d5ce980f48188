#pragma once

#include "core/service/setup/setup_record.h"

// What makes a volume mount at boot, and the mounting itself. None of it can hold up the boot.
namespace fivefold {

/// `luksDevice` is empty for a volume that is not encrypted.
Status addBootEntries(const SetupRecord& record, const std::string& filesystemDevice, const std::string& luksDevice);
Status removeBootEntries(const SetupRecord& record);

Status makeMountPoint(const SetupRecord& record);
/// Removes only the folders that were made for it, and only while they are empty.
void removeMountPoint(const SetupRecord& record);

/// Through systemd, as the next boot will.
Status startMount(const SetupRecord& record);
Status stopMount(const SetupRecord& record);

} // namespace fivefold
