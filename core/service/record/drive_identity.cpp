#include "core/service/record/drive_identity.h"

#include "core/device/drives.h"

namespace fivefold {
namespace {

/// udev writes a space in a serial number as an underscore, and the kernel does not.
std::string bareSerial(std::string serial) {
    std::erase_if(serial, [](char letter) { return letter == ' ' || letter == '_'; });
    return serial;
}

} // namespace

LastSeen identifyDriveAt(const std::string& path, const std::vector<EnclosureSlot>& among) {
    const Drive drive = describeDrive(path).value_or(Drive());
    LastSeen seen{.path = path, .model = drive.model, .serial = drive.serial};
    if (const EnclosureSlot* slot = among.empty() ? nullptr : slotHolding(disksAt(path), among)) {
        seen.enclosure = slot->enclosure;
        seen.slot = slot->name;
    }
    return seen;
}

bool haveOtherSerials(const LastSeen& first, const LastSeen& second) {
    return !first.serial.empty() && !second.serial.empty() && bareSerial(first.serial) != bareSerial(second.serial);
}

bool isSameDrive(const LastSeen& first, const LastSeen& second) {
    return bareSerial(first.serial) == bareSerial(second.serial) &&
           (!first.serial.empty() || (first.path == second.path && first.model == second.model));
}

bool isSameSlot(const LastSeen& first, const LastSeen& second) {
    return !first.slot.empty() && first.slot == second.slot && first.enclosure == second.enclosure;
}

bool haveOtherSlots(const LastSeen& first, const LastSeen& second) {
    // An enclosure with no identifier is named by its SCSI address, such as 0:0:8:0, which a reboot can change.
    const bool areLasting = !first.enclosure.contains(':') && !second.enclosure.contains(':');
    return !first.slot.empty() && !second.slot.empty() &&
           (first.slot != second.slot || (areLasting && first.enclosure != second.enclosure));
}

LastSeen asLabelled(LastSeen drive, const std::optional<SmartReading>& smart) {
    if (smart) {
        drive.model = smart->model.empty() ? drive.model : smart->model;
        drive.serial = smart->serial.empty() ? drive.serial : smart->serial;
    }
    return drive;
}

} // namespace fivefold
