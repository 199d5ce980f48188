#pragma once

#include "core/service/api/snapshot.h"
#include "core/service/enclosure/slots.h"

// What tells one drive from another.
namespace fivefold {

/// Asks sysfs, and opens no drive.
LastSeen identifyDriveAt(const std::string& path, const std::vector<EnclosureSlot>& among);

/// Whether both have serial numbers, and those differ.
bool haveOtherSerials(const LastSeen& first, const LastSeen& second);
/// By their serial numbers, or else by their paths.
bool isSameDrive(const LastSeen& first, const LastSeen& second);
bool isSameSlot(const LastSeen& first, const LastSeen& second);
/// Whether both are in slots, and those are surely not the same.
bool haveOtherSlots(const LastSeen& first, const LastSeen& second);

/// With the model and serial that SMART gives. Those are on the drive's label, while a USB bridge or a RAID card shows
/// the kernel its own.
LastSeen asLabelled(LastSeen drive, const std::optional<SmartReading>& smart);

} // namespace fivefold
