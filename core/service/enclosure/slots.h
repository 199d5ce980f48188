#pragma once

#include <string>
#include <vector>

// Which slot of which enclosure a drive is in, from the kernel's enclosure class. Nothing here opens a drive.
namespace fivefold {

struct EnclosureSlot {
    std::string enclosure; ///< Its model and its logical identifier, which outlasts a reboot.
    std::string name;      ///< As the enclosure calls it, such as "Slot 03".
    std::string folder;    ///< In sysfs.
    std::string disk;      ///< The kernel's name for the drive in it, such as "sdc". Empty where it is vacant.
};

/// "/sys", unless FIVEFOLD_SYSFS names another tree.
std::string enclosureSysfs();

/// An enclosure with two cables is listed once for each.
std::vector<EnclosureSlot> listSlots(const std::string& sysfs = enclosureSysfs());

/// The kernel's names for the one drive beneath a block device, such as "sdc1" or "dm-0". With multipath there is a
/// name for each path. Empty where the device spans several drives.
std::vector<std::string> disksBeneath(const std::string& kernelName, const std::string& sysfs = enclosureSysfs());
/// The same for a path. Empty where that is not a block device.
std::vector<std::string> disksAt(const std::string& path);

/// Null where none of the disks is in one of the slots.
const EnclosureSlot* slotHolding(const std::vector<std::string>& disks, const std::vector<EnclosureSlot>& among);

} // namespace fivefold
