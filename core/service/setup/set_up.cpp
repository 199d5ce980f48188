#include "core/service/api/results.h"
#include "core/service/api/wording.h"
#include "core/service/catalogue/catalogue_store.h"
#include "core/service/filesystem/mounted.h"
#include "core/service/setup/accounts.h"
#include "core/service/setup/boot_entries.h"
#include "core/service/setup/formatting.h"
#include "core/service/setup/mount_point.h"
#include "core/service/setup/service_steps.h"
#include "core/service/setup/system_files.h"
#include "core/service/setup/systemd_units.h"
#include "core/service/setup/volume_state.h"
#include "core/service/system/places.h"
#include "core/service/system/saved_file.h"
#include "core/service/system/tool.h"

namespace fivefold {
namespace {

/// What the steps of one setup share.
struct Setup {
    KnownArray array;
    SetUp wish;
    SetupRecord record;
    Geometry geometry;
    bool formats = false;
    bool wasMounted = false;
    std::optional<Account> owner;
    std::string loopDevice;  ///< Known once the service runs.
    bool hasWritten = false; ///< To a volume that was blank just before.

    [[nodiscard]] std::string filesystemDevice() const {
        return record.isEncrypted ? "/dev/mapper/" + record.mapperName() : loopDevice;
    }

    Status beginWriting() {
        const Result<VolumeContents> contents = hasWritten ? VolumeContents() : examineVolume(array);
        FIVEFOLD_TRY(contents);
        hasWritten = contents->kind == VolumeContents::Kind::Blank;
        return hasWritten ? Status() : fail(ErrorCode::Occupied, Message::tr("The volume is no longer blank."));
    }

    /// Only ever of what this setup wrote.
    Status blankAgain() {
        return std::exchange(hasWritten, false)
                   ? mapped(runTool({"blkdiscard", "--force", loopDevice}), [](const std::string&) {})
                   : Status();
    }
};
using SetupPtr = std::shared_ptr<Setup>;

void addServiceSteps(const SetupPtr& setup, Plan& plan) {
    const SetupRecord& record = setup->record;
    plan.steps.push_back({Message::tr("Note these steps in /etc/fivefold, so that they can be undone."),
                          [setup]() -> Status {
                              FIVEFOLD_TRY(saveSetupRecord(setup->record));
                              FIVEFOLD_TRY(saveEntry(setup->array));
                              const std::string places = placesPathOf(setup->array);
                              return setup->wish.places.empty() || pathExists(places)
                                         ? Status()
                                         : saveFile(places, setup->wish.places);
                          },
                          [setup] { return removeSetupRecord(setup->array.uuid); }});
    if (record.formerGroup) {
        plan.steps.push_back({Message::tr("Let the group {} watch and repair the array, and read and write its volume.",
                                          setup->wish.group),
                              [setup] { return setGroupOf(setup->array, setup->wish.group); },
                              [setup] { return setGroupOf(setup->array, *setup->record.formerGroup); }});
    }
    plan.steps.push_back({Message::tr("Start the service {} now, and at each boot.", record.unit),
                          [setup]() -> Status {
                              return mapped(startService(setup->record, setup->array),
                                            [&](const std::string& loop) { setup->loopDevice = loop; });
                          },
                          [setup] { return restoreService(setup->record); }});
}

void addEncryptionSteps(const SetupPtr& setup, Plan& plan) {
    if (setup->formats) {
        plan.steps.push_back({Message::tr("Encrypt the blank volume with LUKS."),
                              [setup]() -> Status {
                                  FIVEFOLD_TRY(setup->beginWriting());
                                  return formatLuks(setup->loopDevice, setup->geometry, setup->wish.passphrase);
                              },
                              [setup] { return setup->blankAgain(); }});
    }
    plan.steps.push_back(
        {Message::tr("Unlock it as {}.", setup->filesystemDevice()),
         [setup]() -> Status {
             FIVEFOLD_TRY(openLuks(setup->loopDevice, setup->record.mapperName(), setup->wish.passphrase));
             if (!setup->formats && probeTag(setup->filesystemDevice(), "USAGE") != "filesystem") {
                 return fail(ErrorCode::Occupied, Message::tr("What is encrypted there is not a filesystem."));
             }
             if (!setup->formats) {
                 setup->record.filesystem = probeTag(setup->filesystemDevice(), "TYPE");
             }
             return {};
         },
         [setup] { return closeLuks(setup->record.mapperName()); }});
    if (setup->record.hasKeyFile) {
        plan.steps.push_back(
            {Message::tr("Keep a key in {}, for root alone, which unlocks it at boot.", setup->record.keyFile()),
             [setup] { return addKeyFile(setup->loopDevice, setup->record.keyFile(), setup->wish.passphrase); },
             [setup] { return removeKeyFile(setup->loopDevice, setup->record.keyFile()); }});
    }
}

PlanStep formatStep(const SetupPtr& setup) {
    const Geometry& geometry = setup->geometry;
    const Message description =
        setup->record.filesystem == "btrfs"
            ? Message::tr("Format the blank volume as btrfs.")
            : Message::tr("Format the blank volume as {}, fitted to its stripe of {} × {}.", setup->record.filesystem,
                          geometry.groupSizes.front(), Message::size(geometry.chunkBytes));
    return {description,
            [setup]() -> Status {
                FIVEFOLD_TRY(setup->beginWriting());
                auto command = mkfsCommand(setup->record.filesystem, setup->array.name, setup->geometry);
                command.push_back(setup->filesystemDevice());
                return mapped(runTool(command), [](const std::string&) {});
            },
            [setup] { return setup->record.isEncrypted ? Status() : setup->blankAgain(); }};
}

void addMountSteps(const SetupPtr& setup, Plan& plan) {
    const std::string& point = setup->record.mountPoint;
    plan.steps.push_back(
        {setup->record.isEncrypted
             ? Message::tr("Add it to /etc/crypttab and /etc/fstab. The machine boots without it if "
                           "the array has failed.")
             : Message::tr("Add it to /etc/fstab. The machine boots without it if the array has failed."),
         [setup]() -> Status {
             return addBootEntries(setup->record, setup->filesystemDevice(),
                                   setup->record.isEncrypted ? setup->loopDevice : "");
         },
         [setup] { return removeBootEntries(setup->record); }});
    plan.steps.push_back({Message::tr("Trim it each day, which keeps writes fast."),
                          [setup] { return writeMountUnits(setup->record); },
                          [setup] { return removeMountUnits(setup->record); }});
    // This comes last, so that no file can have been saved on a filesystem that is then taken back.
    plan.steps.push_back({setup->owner
                              ? Message::tr("Mount it on {}, and give that folder to {}.", point, setup->owner->name)
                              : Message::tr("Mount it on {}.", point),
                          [setup]() -> Status {
                              FIVEFOLD_TRY(makeMountPoint(setup->record));
                              FIVEFOLD_TRY(startMount(setup->record));
                              const std::string& top = setup->record.mountPoint;
                              if (setup->owner && ::chown(top.c_str(), setup->owner->user, setup->owner->group) != 0) {
                                  return failFromErrno(errno, Message::tr("give {} to {}", top, setup->owner->name));
                              }
                              setup->record.isComplete = true;
                              return saveSetupRecord(setup->record);
                          },
                          [setup]() -> Status {
                              Status stopped = setup->wasMounted ? Status() : stopMount(setup->record);
                              // A filesystem that is still mounted must not be blanked.
                              setup->hasWritten = setup->hasWritten && stopped;
                              removeMountPoint(setup->record);
                              return stopped;
                          }});
}

/// Asking again for the same is no error, and mounts it if it is not mounted.
Result<Plan> planToMountAgain(const SetupRecord& record, const SetUp& wish, const std::string& group) {
    if (!record.isComplete) {
        return fail(ErrorCode::Occupied, Message::tr("An earlier setup of this array was cut short. Undo it first."));
    }
    if (record.mountPoint != wish.mountPoint || (wish.encrypts && !record.isEncrypted)) {
        return fail(ErrorCode::Occupied,
                    Message::tr("The array is set up already, as {} on {}. Undo that first; its files will stay.",
                                record.filesystem, record.mountPoint));
    }
    if (wish.asksAtBoot && record.hasKeyFile) {
        return fail(ErrorCode::Occupied, Message::tr("The array is set up already, with a key that unlocks it at boot. "
                                                     "Undo that first; its files will stay."));
    }
    if (!wish.isForCaller && !wish.group.empty() && wish.group != group) {
        return fail(ErrorCode::Occupied,
                    Message::tr("The array is set up already. Change its group with `fivefoldctl care --group`."));
    }
    return Plan{
        {{Message::tr("Start {}, and mount the volume on {}, as it is set up already.", record.unit, record.mountPoint),
          [record] { return startMount(record); }}},
        {.filesystem = record.filesystem, .mountPoint = record.mountPoint, .needsRoot = true}};
}

/// Decides between formatting and mounting what is there.
Status settleContents(Setup& setup, const Snapshot& snapshot, TaskReport& report) {
    const Result<VolumeContents> contents = examineVolume(setup.array);
    FIVEFOLD_TRY(contents);
    using enum VolumeContents::Kind;
    SetupRecord& record = setup.record;
    setup.formats = contents->kind == Blank;
    record.isEncrypted = contents->kind == Encrypted || setup.wish.encrypts;
    record.hasKeyFile = record.isEncrypted && !setup.wish.asksAtBoot;
    record.filesystem = setup.formats ? setup.wish.filesystem : contents->type;
    if (contents->kind == Filesystem && setup.wish.encrypts) {
        return fail(ErrorCode::Occupied,
                    Message::tr("The volume holds a filesystem ({}) that is not encrypted, and it is never formatted "
                                "over. Nothing was changed.",
                                contents->type));
    }
    if (setup.formats && !snapshot.array.readOnlyReason.empty()) {
        return fail(ErrorCode::ReadOnly, snapshot.array.readOnlyReason);
    }
    FIVEFOLD_TRY(record.isEncrypted ? checkCanEncrypt() : Status());
    if (setup.formats) {
        if (record.isEncrypted) {
            report.warnings.push_back(Message::tr("Keep the passphrase safe. Without it, or the key file, nobody can "
                                                  "read the volume."));
        }
        return checkCanFormat(record.filesystem, setup.geometry, record.isEncrypted);
    }
    report.warnings.push_back(
        record.isEncrypted
            ? Message::tr("The volume is encrypted already. It is unlocked and mounted, not formatted.")
            : Message::tr("The volume holds a filesystem ({}) already. It is mounted, not formatted.", contents->type));
    return {};
}

Status settleAccounts(Setup& setup, const Snapshot& snapshot, TaskReport& report) {
    if (!setup.wish.group.empty() && setup.wish.group != snapshot.care.group) {
        FIVEFOLD_TRY(groupIdOf(setup.wish.group));
        setup.record.formerGroup = snapshot.care.group;
        if (setup.record.wasUnitActive) {
            report.warnings.push_back(Message::tr("The group is let in when the service next starts."));
        }
    }
    if (setup.formats && !setup.wish.owner.empty()) {
        const Result<Account> owner = accountOf(setup.wish.owner);
        FIVEFOLD_TRY(owner);
        setup.owner = *owner;
    }
    return {};
}

Status settleMachine(Setup& setup, const Snapshot& snapshot, TaskReport& report) {
    SetupRecord& record = setup.record;
    record.unit = serviceUnitOf(setup.array);
    record.wasUnitEnabled = isUnitEnabled(record.unit);
    record.wasUnitActive = isUnitActive(record.unit);
    record.wasUnitPinned = isUnitPinned(record.unit);
    record.hadCrypttab = pathExists(systemPath("/etc/crypttab"));
    record.madeFolders = foldersMissingFor(record.mountPoint);
    setup.wasMounted = !mountsOnVolume(snapshot.volume.file).empty();
    FIVEFOLD_TRY(checkMountPointIsFree(record.mountPoint, snapshot.volume.file));
    FIVEFOLD_TRY(checkOwnerCanLeave(snapshot, record.unit));
    FIVEFOLD_TRY(checkNoOtherUsers(snapshot, record.mountPoint, ""));
    if (const std::string program = commandLineProgram().value_or(""); !program.starts_with("/usr/")) {
        report.warnings.push_back(Message::tr("Fivefold is not installed, so the service will run {} as root. Whoever "
                                              "can change that file can then do anything.",
                                              program));
    }
    return {};
}

} // namespace

Result<Plan> planFor(const KnownArray& array, const SetUp& wish) {
    const Result<std::string> filesystem = filesystemNamed(wish.filesystem);
    FIVEFOLD_TRY(filesystem);
    const Result<std::string> point = plainMountPoint(wish.mountPoint);
    FIVEFOLD_TRY(point);
    const auto setup = std::make_shared<Setup>(Setup{array, wish, {.array = array.uuid, .mountPoint = *point}});
    setup->wish.filesystem = *filesystem;
    setup->wish.mountPoint = *point;
    const Result<std::optional<SetupRecord>> earlier = loadSetupRecord(array.uuid);
    FIVEFOLD_TRY(earlier);
    if (!array.copyTag.empty()) {
        return fail(ErrorCode::Conflict, Message::tr("This is a copy of another array, and a service would take it for "
                                                     "that one. Forget the original first."));
    }
    if (*earlier) {
        return planToMountAgain(**earlier, setup->wish, array.care.group);
    }
    const Result<Snapshot> snapshot = askArray(array, GetSnapshot{});
    FIVEFOLD_TRY(snapshot);
    if (snapshot->array.state == ArrayState::Failed) {
        return fail(ErrorCode::TooManyLost, joinSentences(snapshot->headline.title, snapshot->headline.detail));
    }
    setup->geometry = snapshot->array.geometry;
    setup->record.volumeBytes = setup->geometry.volumeBytes();
    Plan plan;
    FIVEFOLD_TRY(settleMachine(*setup, *snapshot, plan.report));
    FIVEFOLD_TRY(settleContents(*setup, *snapshot, plan.report));
    FIVEFOLD_TRY(settleAccounts(*setup, *snapshot, plan.report));
    plan.report.filesystem = setup->record.filesystem;
    plan.report.mountPoint = *point;
    plan.report.formats = setup->formats;
    plan.report.needsRoot = true;
    plan.report.needsPassphrase = setup->record.isEncrypted;
    if (!isSystemdRunning()) {
        plan.report.obstacle = Message::tr("A setup needs systemd, which is not running on this machine.");
    } else if (setup->record.isEncrypted && wish.passphrase.empty()) {
        plan.report.obstacle = Message::tr("The encrypted volume needs a passphrase.");
    }
    addServiceSteps(setup, plan);
    if (setup->record.isEncrypted) {
        addEncryptionSteps(setup, plan);
    }
    if (setup->formats) {
        plan.steps.push_back(formatStep(setup));
    }
    addMountSteps(setup, plan);
    return plan;
}

} // namespace fivefold
