// What goes wrong, each kind paid for from the budget.
#include "tests/simulator/world/simulation.h"

#include <fmt/format.h>

namespace fivefold::test {

bool Simulation::cutPowerSoon() {
    rig_.power().cutAfter(rig_.below(rig_.oneIn(2) ? 40 : 400));
    return true;
}

bool Simulation::killProcess() {
    restart();
    return true;
}

bool Simulation::fillDisk() {
    rig_.setDiskFull(true);
    return true;
}

bool Simulation::unplug() {
    Bay* bay = pickMember();
    if (bay == nullptr || !budget_.tryLose(bay->name())) {
        return false;
    }
    note("    unplug " + bay->name());
    rig_.unplug(*bay);
    return true;
}

bool Simulation::plugBack() {
    for (Bay& bay : rig_.bays()) {
        bay.isPlugged |= rig_.oneIn(2);
    }
    return expectOrder(rig_.array().rescan(rig_.pluggedDevices()), "rescan");
}

bool Simulation::taintAMember(Harm harm, const std::string& what, const std::function<void(SimulatedDrive&)>& spoil) {
    const Bay* bay = pickMember();
    if (bay == nullptr || !budget_.tryTaint(bay->name(), harm)) {
        return false;
    }
    spoil(*bay->drive);
    note(fmt::format("    {} on {}", what, bay->name()));
    return true;
}

bool Simulation::giveAMemberFaults(Harm harm, const std::string& what,
                                   const std::function<void(SimulatedDrive::Faults&)>& edit) {
    return taintAMember(harm, what, [&](SimulatedDrive& drive) {
        SimulatedDrive::Faults faults = drive.faults();
        edit(faults);
        drive.setFaults(faults);
    });
}

/// Anywhere that has been written: data, journal, map or labels.
bool Simulation::rot() {
    return taintAMember(Harm::Wrong, "rot", [this](SimulatedDrive& drive) {
        for (std::uint64_t count = 1 + rig_.below(12); count > 0; --count) {
            const std::size_t length = rig_.oneIn(2) ? 1 + rig_.below(4) : 1 + rig_.below(kBlockSize);
            const std::uint64_t offset = drive.anyAllocatedOffset() + rig_.below(kBlockSize - length + 1);
            drive.overwrite(offset, rig_.oneIn(4) ? std::vector<std::uint8_t>(length) : rig_.noise(length));
        }
    });
}

bool Simulation::startLying() {
    return giveAMemberFaults(Harm::Wrong, "lies", [this](SimulatedDrive::Faults& faults) {
        (rig_.oneIn(2) ? faults.lostWriteChance : faults.misdirectedWriteChance) = rig_.oneIn(4) ? 1.0 : 0.2;
    });
}

bool Simulation::spoilSectors() {
    return taintAMember(Harm::Lost, "bad sectors", [this](SimulatedDrive& drive) {
        for (std::uint64_t count = 1 + rig_.below(12); count > 0; --count) {
            drive.makeUnreadable(drive.anyAllocatedOffset(), kBlockSize);
        }
    });
}

bool Simulation::failFlush() {
    return giveAMemberFaults(Harm::Lost, "the next flush fails", [](auto& faults) { faults.failsNextFlush = true; });
}

bool Simulation::failWrites() {
    return giveAMemberFaults(Harm::Lost, "write errors", [](auto& faults) { faults.writeErrorChance = 0.1; });
}

void Simulation::calm(Bay& bay) {
    bay.drive->setFaults({.isFull = rig_.isDiskFull()});
}

/// A controller drops more members than the code can spare, in the middle of work, and then they all come back.
bool Simulation::outage() {
    if (budget_.spent() > 0 || rig_.isDiskFull()) {
        return false;
    }
    rig_.power().restore();
    const std::uint64_t lossesBefore = rig_.array().writeLossCount();
    std::vector<Bay*> away;
    for (Bay& bay : rig_.bays()) {
        if (bay.isPlugged && !rig_.oneIn(4)) {
            away.push_back(&bay);
            rig_.unplug(bay);
        }
    }
    rig_.isInOutage = true;
    for (std::uint64_t count = rig_.below(4); count > 0; --count) {
        rig_.oneIn(3) ? flush() : write();
    }
    rig_.isInOutage = false;
    for (Bay* bay : away) {
        bay->isPlugged = true;
    }
    rig_.expect(rig_.array().rescan(rig_.pluggedDevices()), "rescan");
    // Unless the array says that it lost writes, it must have every one.
    if (rig_.array().writeLossCount() != lossesBefore) {
        rig_.model().crash();
    }
    rig_.expect(rig_.array().flush(), "flush");
    // Members that were written off before the array gave up may be stale now, but never too many.
    if (!rig_.array().status().readOnlyReason.empty()) {
        throw Violation("the array did not come back from an outage");
    }
    return true;
}

} // namespace fivefold::test
