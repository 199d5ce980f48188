#include "core/array/multihost/beat_watch.h"
#include "core/device/drives.h"
#include "core/device/signatures.h"
#include "core/service/catalogue/catalogue_store.h"
#include "core/service/client/remote_owner.h"
#include "core/service/drives/member_claim.h"
#include "core/service/drives/overlap.h"
#include "core/service/drives/partitions.h"
#include "core/service/setup/service_steps.h"
#include "core/service/setup/system_files.h"
#include "core/service/setup/systemd_units.h"
#include "core/service/setup/volume_state.h"
#include "core/service/system/paths.h"
#include "core/service/system/places.h"

namespace fivefold {
namespace {

/// A drive that has the array's label, but now holds something else, is no longer ours to erase. Nor is one that the
/// plan did not list.
MemberScan sureMembersOf(const KnownArray& array, const std::vector<Target>& listed) {
    MemberScan scan = scanForMembers(array, Escalation::Prompt);
    std::erase_if(scan.members, [&](const ProbedDevice& member) {
        return !isSureMember(member.label) || std::ranges::none_of(listed, [&](const Target& target) {
            return target.path == member.path || isSameFile(target.path, member.path);
        });
    });
    scan.others.clear();
    return scan;
}

/// A window gives way, as it does to a service.
Result<Devices> claimForErasing(const KnownArray& array, const std::vector<Target>& listed) {
    for (const auto deadline = std::chrono::steady_clock::now() + std::chrono::seconds(20);;) {
        MemberScan scan = sureMembersOf(array, listed);
        FIVEFOLD_TRY(scan.denied ? Status(std::unexpected(*scan.denied)) : Status());
        const auto owner = RemoteOwner::connect(array.uuid, {.identities = scan.identities(), .wantsOwnership = true});
        if (!owner && owner.error().code != ErrorCode::NotFound) {
            return std::unexpected(owner.error());
        }
        Result<Devices> devices = claimMembers(std::move(scan), {.escalation = Escalation::Prompt});
        if (devices || devices.error().code != ErrorCode::Busy || std::chrono::steady_clock::now() > deadline) {
            return devices;
        }
        std::this_thread::sleep_for(std::chrono::milliseconds(50));
    }
}

Status checkMayErase(const KnownArray& array, Device& device) {
    const DeviceInfo& info = device.info();
    if (!info.whyUnclaimed.empty()) {
        return fail(ErrorCode::Busy, info.whyUnclaimed);
    }
    if (device.isWriteProtected()) {
        return fail(ErrorCode::ReadOnly, Message::tr("{} cannot be written.", info.path));
    }
    const Result<MemberIdentity> label = identifyMember(device);
    return isSureMember(label) && label->arrayUuid == array.uuid
               ? Status()
               : fail(ErrorCode::Conflict, Message::tr("{} has just changed.", info.path));
}

/// An image counts as blank only where it is all zeros, which takes no time and frees its space.
Status eraseMember(const DevicePtr& member) {
    const bool isImage = member->info().identity.starts_with("file:");
    const DevicePtr device = wipedOnFirstWrite(isImage ? member : unpartitionedOnFirstWrite(member));
    FIVEFOLD_TRY(device->zero(0, isImage ? member->info().sizeBytes : kBlockSize));
    return device->flush();
}

/// Nobody chose this folder, so nobody would come to clear it.
bool hasImagesOfOurMaking(const KnownArray& array) {
    return std::filesystem::path(array.folder).parent_path() == dataFolder();
}

Status eraseArray(const KnownArray& array, const std::vector<Target>& listed) {
    const Result<Devices> devices = claimForErasing(array, listed);
    FIVEFOLD_TRY(devices);
    FIVEFOLD_TRY(checkNotInUseElsewhere(*devices));
    for (const DevicePtr& device : *devices) {
        FIVEFOLD_TRY(checkMayErase(array, *device));
    }
    std::error_code ignored;
    for (const DevicePtr& device : *devices) {
        FIVEFOLD_TRY(eraseMember(device));
        if (const std::filesystem::path path = device->info().path;
            hasImagesOfOurMaking(array) && path.parent_path() == array.folder) {
            remove(path, ignored);
            remove(path.parent_path(), ignored);
        }
    }
    // A copy shares its UUID with an array that lives on.
    return array.copyTag.empty() ? forgetArray(array.uuid) : Status();
}

void listErased(const Snapshot& snapshot, TaskReport& report) {
    const auto add = [&](const std::string& path, const Message& part) {
        const Drive drive = describeDrive(path).value_or(Drive{.sizeBytes = snapshot.array.geometry.imageBytes()});
        if (!path.empty()) {
            report.erased.push_back({path, drive.model, drive.serial, drive.sizeBytes, false, part});
        }
    };
    std::vector<Role> absent;
    for (const MemberStatus& member : snapshot.array.members) {
        add(member.path, member.role.name());
        add(member.replacementPath, Message::tr("The replacement for {}", member.role));
        if (member.path.empty()) {
            absent.push_back(member.role);
        }
    }
    for (const SpareStatus& spare : snapshot.array.spares) {
        add(spare.path, Message::tr("A spare"));
    }
    for (const SetAsideDevice& device : snapshot.array.setAside) {
        using enum SetAsideReason;
        if (device.reason == Former || device.reason == Duplicate || device.reason == Diverged) {
            add(device.path, Message::tr("A former member, or a copy of one"));
        }
    }
    if (!absent.empty()) {
        report.warnings.push_back(Message::tr("The drives of {} are not here, so they keep their labels.", absent));
    }
    if (std::ranges::any_of(report.erased,
                            [](const Target& target) { return describeDrive(target.path).has_value(); })) {
        report.warnings.push_back(Message::tr("Only the ends of each drive are overwritten. Erase the rest before you "
                                              "part with one that held secrets."));
    }
}

/// Whoever names a folder may mean only what is in it, such as a member that was moved out of the way.
Status checkAllAreIn(const std::string& folder, const std::vector<Target>& listed) {
    for (const Target& target : listed) {
        if (!isSameFile(std::filesystem::path(target.path).parent_path(), folder)) {
            return fail(ErrorCode::Conflict,
                        Message::tr("{} belongs to the same array, but is not in {}. To destroy the whole array, give "
                                    "its name. Nothing was changed.",
                                    target.path, folder));
        }
    }
    return {};
}

PlanStep retireStep(const std::string& unit) {
    return {Message::tr("Stop the service {} for good.", unit), [unit]() -> Status {
                FIVEFOLD_TRY(stopUnit(unit));
                FIVEFOLD_TRY(isUnitEnabled(unit) ? systemctl({"disable", unit}) : Status());
                return unpinUnit(unit);
            }};
}

} // namespace

Result<Plan> planFor(const KnownArray& array, const Destroy& wish) {
    const Result<Snapshot> snapshot = askArray(array, GetSnapshot{});
    FIVEFOLD_TRY(snapshot);
    const Result<std::optional<SetupRecord>> record =
        array.copyTag.empty() ? loadSetupRecord(array.uuid) : std::optional<SetupRecord>();
    FIVEFOLD_TRY(record);
    const std::string unit = array.copyTag.empty() ? serviceUnitOf(array) : "";
    Result<Plan> plan = *record ? planToUndo(array, true) : Plan();
    FIVEFOLD_TRY(plan);
    FIVEFOLD_TRY(*record ? Status() : checkNoOtherUsers(*snapshot, "", ""));
    FIVEFOLD_TRY(checkOwnerCanLeave(*snapshot, unit));
    plan->report.warnings.clear();
    if (*record) {
        plan->steps.front().description = Message::tr("Unmount {}.", (*record)->mountPoint);
    }
    const bool outlastsUndo = *record
                                  ? (*record)->wasUnitActive || (*record)->wasUnitEnabled || (*record)->wasUnitPinned
                                  : !unit.empty() && (isUnitEnabled(unit) || isUnitActive(unit) || isUnitPinned(unit));
    if (outlastsUndo) {
        plan->report.needsRoot = true;
        plan->steps.push_back(retireStep(unit));
        plan->report.warnings.push_back(Message::tr("Remove any line that you wrote for this array in /etc/fstab."));
    }
    listErased(*snapshot, plan->report);
    const std::string folder = array.copyTag.empty() ? wish.folder : array.folder;
    FIVEFOLD_TRY(folder.empty() ? Status() : checkAllAreIn(folder, plan->report.erased));
    plan->steps.push_back({Message::trn("Erase {n} drive or image, and with it all that the array {} holds.",
                                        "Erase {n} drives or images, and with them all that the array {} holds.",
                                        plan->report.erased.size(), snapshot->array.name),
                           [array, listed = plan->report.erased] { return eraseArray(array, listed); }});
    if (const std::string key = SetupRecord{.array = array.uuid}.keyFile();
        array.copyTag.empty() && ((*record && (*record)->hasKeyFile) || pathExists(key))) {
        plan->report.needsRoot = true;
        plan->steps.push_back({Message::tr("Remove the key {}.", key), [key] { return removeSystemFile(key); }});
    }
    if (plainName(wish.confirmation) != plainName(snapshot->array.name)) {
        plan->report.obstacle =
            Message::tr("To destroy the array, confirm with its name, which is {}.", snapshot->array.name);
    }
    return plan;
}

} // namespace fivefold
