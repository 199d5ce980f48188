#pragma once

#include "core/array/types/uuid.h"
#include "core/device/drives.h"
#include "core/history/records.h"

namespace fivefold {

struct DriveView {
    Drive drive;
    Message contents; ///< "an ext4 filesystem", "D3 of the array tank". Empty where it is blank or unreadable.
    Message refusal;  ///< Why it cannot become a member. Empty where it can.
    Message access;   ///< Why its contents could not be read, and what to do about it.
    std::optional<Uuid> array;
    std::optional<Role> role;
    std::optional<SmartReading> smart;
    std::string arrayName;
    bool isFormer = false; ///< It was replaced or removed, by the labels of the array's other attached drives.
};

/// Reads each drive's first and last sectors, and with `withSmart` runs smartctl on it. Writes nothing.
/// It leaves out the partition inside a member, which is no drive of its own.
std::vector<DriveView> surveyDrives(const std::vector<Drive>& drives, bool withSmart);

} // namespace fivefold
