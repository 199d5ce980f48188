#include "core/service/setup/service_steps.h"

#include "core/service/catalogue/catalogue_store.h"
#include "core/service/setup/systemd_units.h"
#include "core/service/setup/volume_state.h"

namespace fivefold {

Result<std::string> startService(const SetupRecord& record, const KnownArray& array) {
    FIVEFOLD_TRY(pinUnit(record.unit, array));
    FIVEFOLD_TRY(systemctl({"enable", record.unit}));
    FIVEFOLD_TRY(systemctl({"start", record.unit}));
    const Result<Snapshot> snapshot = askArray(array, GetSnapshot{});
    FIVEFOLD_TRY(snapshot);
    if (snapshot->owner != OwnerKind::Service) {
        return fail(ErrorCode::NotFound, Message::tr("{} did not take the array over.", record.unit));
    }
    const Result<VolumeView> volume =
        snapshot->volume.loopDevice.empty() ? askArray(array, AttachVolume{.loop = true}) : snapshot->volume;
    FIVEFOLD_TRY(volume);
    return volume->loopDevice;
}

Status restoreService(const SetupRecord& record) {
    FIVEFOLD_TRY(record.wasUnitActive ? Status() : stopUnit(record.unit));
    FIVEFOLD_TRY(!record.wasUnitEnabled && isUnitEnabled(record.unit) ? systemctl({"disable", record.unit}) : Status());
    return record.wasUnitPinned ? Status() : unpinUnit(record.unit);
}

Status setGroupOf(const KnownArray& array, const std::string& group) {
    KnownArray entry = loadEntry(array).value_or(array);
    entry.care.group = group;
    // A service would save its own copy of the settings over the catalogue's.
    if (Result<Snapshot> snapshot = askArray(array, GetSnapshot{}); snapshot && snapshot->owner == OwnerKind::Service) {
        snapshot->care.group = group;
        FIVEFOLD_TRY(askArray(array, SetCare{snapshot->care}));
    }
    return saveEntry(entry);
}

Status checkOwnerCanLeave(const Snapshot& snapshot, const std::string& unit) {
    if (snapshot.owner == OwnerKind::Service && !isUnitActive(unit)) {
        return fail(ErrorCode::Busy,
                    Message::tr("The array is in use: `fivefoldctl serve` has it open, as process {}. Stop that first. "
                                "Nothing was changed.",
                                snapshot.ownerProcess));
    }
    if (snapshot.owner != OwnerKind::Service && !snapshot.volume.file.empty()) {
        return fail(ErrorCode::Busy, Message::tr("The volume is in use: it is attached at {}. Detach it first. Nothing "
                                                 "was changed.",
                                                 snapshot.volume.file));
    }
    return {};
}

} // namespace fivefold
