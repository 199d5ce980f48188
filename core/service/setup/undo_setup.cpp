#include "core/service/filesystem/mounted.h"
#include "core/service/setup/boot_entries.h"
#include "core/service/setup/formatting.h"
#include "core/service/setup/service_steps.h"
#include "core/service/setup/systemd_units.h"
#include "core/service/setup/volume_state.h"

namespace fivefold {

Result<Plan> planFor(const KnownArray& array, const UndoSetup& /*wish*/) {
    return planToUndo(array, false);
}

Result<Plan> planToUndo(const KnownArray& array, bool keepsKey) {
    const Result<std::optional<SetupRecord>> loaded = loadSetupRecord(array.uuid);
    FIVEFOLD_TRY(loaded);
    if (!*loaded) {
        return fail(ErrorCode::NotFound, Message::tr("The array {} is not set up on this machine.", array.name));
    }
    SetupRecord record = **loaded;
    // After a rename, a unit that is to stay can find the array only by its pin.
    record.wasUnitPinned |= (record.wasUnitEnabled || record.wasUnitActive) && !isNamedAfter(record.unit, array);
    // An array whose drives have gone can still be taken off the machine.
    const Snapshot snapshot = askArray(array, GetSnapshot{}).value_or(Snapshot());
    FIVEFOLD_TRY(checkNoOtherUsers(snapshot, record.mountPoint, record.mapperName()));
    const bool isOursMounted =
        std::ranges::count(mountsOnVolume(snapshot.volume.file), record.mountPoint, &Mount::point) > 0;
    if (!isOursMounted && std::ranges::count(listMounts(), record.mountPoint, &Mount::point) > 0) {
        return fail(ErrorCode::Busy, Message::tr("What is mounted on {} is not served by this array. Unmount it first. "
                                                 "Nothing was changed.",
                                                 record.mountPoint));
    }

    Plan plan{.report = {.mountPoint = record.mountPoint, .needsRoot = true}};
    plan.steps.push_back({Message::tr("Unmount {}. Its files stay on the volume.", record.mountPoint),
                          [record, file = snapshot.volume.file]() -> Status {
                              FIVEFOLD_TRY(stopMount(record));
                              return checkNothingHolds(file);
                          },
                          [record, isOursMounted] { return isOursMounted ? startMount(record) : Status(); }});
    const bool isInReach = !snapshot.volume.loopDevice.empty() && snapshot.array.state != ArrayState::Failed;
    if (record.hasKeyFile && !keepsKey && !isInReach) {
        plan.report.warnings.push_back(Message::tr("The volume is out of reach, so the key {} is kept: it may be the "
                                                   "only one. Remove it once you know that the passphrase works.",
                                                   record.keyFile()));
    } else if (record.hasKeyFile && !keepsKey) {
        plan.steps.push_back(
            {Message::tr("Remove the key {}.", record.keyFile()),
             [record, loop = snapshot.volume.loopDevice] { return removeKeyFile(loop, record.keyFile()); }});
        plan.report.warnings.push_back(Message::tr("From now on, only the passphrase unlocks the volume."));
    }
    plan.steps.push_back({Message::tr("Stop mounting it at boot, and stop trimming it."), [record]() -> Status {
                              FIVEFOLD_TRY(removeMountUnits(record));
                              removeMountPoint(record);
                              return removeBootEntries(record);
                          }});
    plan.steps.push_back({record.wasUnitActive || record.wasUnitEnabled
                              ? Message::tr("Put the service {} back as it was before the setup.", record.unit)
                              : Message::tr("Stop the service {}, and no longer start it at boot.", record.unit),
                          [record, array]() -> Status {
                              FIVEFOLD_TRY(restoreService(record));
                              FIVEFOLD_TRY(record.formerGroup ? setGroupOf(array, *record.formerGroup) : Status());
                              return removeSetupRecord(record.array);
                          }});
    return plan;
}

} // namespace fivefold
