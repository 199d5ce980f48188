// What the rest of the machine does to a member, and how drives fail short of dying.
#include "core/array/types/layout.h"
#include "tests/simulator/world/simulation.h"

#include <fmt/format.h>

#include <algorithm>

namespace fivefold::test {

/// While it is in use, or while it is away. Until the array looks, it reads what is there.
bool Simulation::reuseDrive() {
    Bay* bay = pickMember();
    const bool isAway = rig_.oneIn(2);
    // A drive whose first block cannot be read, or may yet be written, could not be told from a member by anyone.
    if (bay == nullptr || budget_.taints().contains(bay->name()) || bay->drive->hasLateWrite() ||
        !budget_.tryTaint(bay->name(), isAway ? Harm::Lost : Harm::Wrong)) {
        return false;
    }
    note("    reuse " + bay->name());
    if (isAway) {
        bay->drive->losePower();
    } else {
        std::ignore = bay->drive->open()->flush();
    }
    rig_.reuse(*bay);
    return true;
}

bool Simulation::trustReused() {
    const ArrayStatus status = rig_.array().status();
    const auto reused = std::ranges::find(status.setAside, Obstacle::Reused, &SetAsideDevice::obstacle);
    // If the power fails before its rebuild is on record, it comes back with the stranger's data.
    if (reused == status.setAside.end() || !budget_.tryTaint(reused->path, Harm::Wrong)) {
        return false;
    }
    note("    trust " + reused->path);
    Bay& bay = rig_.bay(reused->path);
    bay.changesWhenTaken.reset();
    return expectOrder(rig_.array().rescan(rig_.pluggedDevices(), reused->path), "trust");
}

/// An image of the whole disk around a member turns up beside it, or in its place.
bool Simulation::shiftDrive() {
    Bay* bay = pickMember();
    // Each one is searched at every assembly, which takes longer than all the other members together.
    const bool isOneAttached =
        std::ranges::any_of(rig_.bays(), [](const Bay& each) { return each.name().starts_with("disk"); });
    if (bay == nullptr || isOneAttached || budget_.taints().contains(bay->name())) {
        return false;
    }
    const std::uint64_t offset = rig_.oneIn(2) ? kEdgeBytes : kBlockSize * (1 + rig_.below(700));
    const std::string name = fmt::format("disk{} around {}", rig_.bays().size(), bay->name());
    rig_.bays().push_back({bay->drive->shifted(name, offset), true, 0});
    note(fmt::format("    {} at {}", name, offset));
    if (rig_.oneIn(2) && budget_.tryLose(bay->name())) {
        rig_.unplug(*bay);
    }
    return plugBack();
}

/// By a little, which costs only the second copy of its metadata, or into its data.
bool Simulation::shrinkDrive() {
    Bay* bay = pickMember();
    if (bay == nullptr || budget_.taints().contains(bay->name()) || bay->drive->hasLateWrite() ||
        !budget_.tryLose(bay->name())) {
        return false;
    }
    const std::uint64_t dataEnd = Layout(rig_.array().status().geometry).dataEnd();
    const std::uint64_t size = bay->drive->info().sizeBytes;
    const bool keepsData = size > dataEnd && !rig_.oneIn(3);
    const std::uint64_t blocks = keepsData ? (dataEnd + rig_.below(size - dataEnd)) / kBlockSize
                                           : rig_.below(std::min(size, dataEnd) / kBlockSize + 1) * 9 / 10;
    note(fmt::format("    shrink {} to {} blocks", bay->name(), blocks));
    bay->drive->resize(blocks * kBlockSize);
    if (!keepsData) {
        bay->changesWhenTaken = bay->drive->changeCount();
    }
    return true;
}

bool Simulation::writeProtect() {
    return giveAMemberFaults(Harm::Lost, "write protection", [](auto& faults) { faults.isWriteProtected = true; });
}

bool Simulation::liftProtection() {
    bool isAnyLifted = false;
    for (const Bay& bay : rig_.bays()) {
        SimulatedDrive::Faults faults = bay.drive->faults();
        isAnyLifted |= std::exchange(faults.isWriteProtected, false);
        bay.drive->setFaults(faults);
    }
    return isAnyLifted && plugBack();
}

/// In every transfer, or over each bad sector.
bool Simulation::slowDown() {
    if (!rig_.areDrivesTimed) {
        return false;
    }
    return taintAMember(Harm::Lost, "slowness", [this](SimulatedDrive& drive) {
        SimulatedDrive::Faults faults = drive.faults();
        const bool hasBadSectors = rig_.oneIn(2);
        (hasBadSectors ? faults.failureTime : faults.transferTime) = std::chrono::seconds(1 + rig_.below(9));
        drive.setFaults(faults);
        for (std::uint64_t count = hasBadSectors ? 1 + rig_.below(12) : 0; count > 0; --count) {
            drive.makeUnreadable(drive.anyAllocatedOffset(), kBlockSize);
        }
    });
}

/// Late enough for reads to go without it. That takes nothing from the budget, and so must cost no protection.
bool Simulation::lag() {
    if (!rig_.areDrivesTimed) {
        return false;
    }
    for (const Bay& bay : rig_.bays()) {
        SimulatedDrive::Faults faults = bay.drive->faults();
        faults.readLag = std::chrono::milliseconds(rig_.oneIn(4) ? 40 : 0);
        bay.drive->setFaults(faults);
    }
    return true;
}

bool Simulation::flap() {
    Bay* bay = pickMember();
    if (bay == nullptr || !budget_.tryLose(bay->name())) {
        return false;
    }
    note("    flap " + bay->name());
    for (std::uint64_t count = 2 + rig_.below(4); count > 0 && rig_.power().isOn(); --count) {
        bay->drive->losePower();
        rig_.oneIn(2) ? void(write()) : rig_.array().poll();
        expectOrder(rig_.array().rescan(rig_.pluggedDevices()), "rescan");
    }
    return true;
}

/// The member answers again at once on a new connection, while the old write is still on its way.
bool Simulation::hangOnWrite() {
    return giveAMemberFaults(Harm::Lost, "the next write hangs", [](auto& faults) { faults.hangsOnNextWrite = true; });
}

bool Simulation::landLateWrites() {
    return std::ranges::count_if(rig_.bays(), [](const Bay& bay) { return bay.drive->landLateWrite(); }) > 0;
}

} // namespace fivefold::test
