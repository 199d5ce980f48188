#include "core/service/drives/targets.h"

#include "core/array/multihost/beat_watch.h"
#include "core/device/drives.h"
#include "core/device/nbd_device.h"
#include "core/device/signatures.h"
#include "core/service/api/results.h"
#include "core/service/drives/overlap.h"
#include "core/service/drives/partitions.h"
#include "core/service/system/paths.h"

#include <fmt/ranges.h>

namespace fivefold {
namespace {

std::string resolvedPath(const std::string& path) {
    std::error_code ignored;
    return std::filesystem::weakly_canonical(path, ignored);
}

/// A slip in a drive's name must not make an image in /dev, which is memory.
Status checkNewImagePath(const std::string& path) {
    const std::string resolved = resolvedPath(path);
    if (path.empty() || (resolved.starts_with("/dev/") && !resolved.starts_with("/dev/shm/"))) {
        return fail(ErrorCode::NotFound, Message::tr("There is no drive \"{}\".", path));
    }
    return {};
}

Status checkUnused(const std::string& path, const std::optional<Drive>& drive) {
    if (drive && !drive->usedBy.empty()) {
        return fail(ErrorCode::Busy, Message::tr("{} is in use: it is {}.", path, drive->usedBy));
    }
    if (drive && !drive->unfitness.empty()) {
        return fail(ErrorCode::InvalidArgument, Message::compose("{} {}.", path, drive->unfitness));
    }
    if (drive && drive->isReadOnly) {
        return fail(ErrorCode::Denied, Message::tr("{} is read-only.", path));
    }
    return checkNotAttached(path);
}

/// A member that shares bytes with the target counts as its contents, and as a refusal while its array is open.
Status noteOverlappingMembers(Target& target) {
    for (const ProbedDevice& member : membersOverlapping(target.path)) {
        const Message what = Message::tr("{}, which is {}", member.path, describeLabel(*member.label));
        const Result<DevicePtr> claim = openLocalDevice(member.path, Access::ReadOnly);
        if (!claim && claim.error().code == ErrorCode::Busy) {
            return fail(ErrorCode::Busy, Message::tr("{} overlaps {}, and in use.", target.path, what));
        }
        target.contents = target.contents.empty() ? Message::tr("the bytes of {}", what)
                                                  : Message::tr("{}, and the bytes of {}", target.contents, what);
    }
    return {};
}

} // namespace

std::unique_lock<std::recursive_mutex> lockTrialClaims() {
    static std::recursive_mutex mutex;
    return std::unique_lock(mutex);
}

Result<Message> contentsOf(Device& device, const Result<MemberIdentity>& label) {
    if (isSureMember(label)) {
        return describeLabel(*label);
    }
    if (label) {
        return mapped(describeContents(device), [&](const Message& found) {
            return found.empty() ? Message::tr("an old label of {}", describeLabel(*label)) : found;
        });
    }
    if (label.error().code == ErrorCode::DamagedLabel || label.error().code == ErrorCode::NewerFormat) {
        return Message::tr("a Fivefold member whose label this version cannot read");
    }
    return describeContents(device);
}

Status TargetSet::inspect(Target& target, Opened& opened, Escalation escalation, const HeldDevice& heldDevice) {
    const std::string& path = target.path;
    target.isNew = !isNbdUri(path) && !pathExists(path);
    FIVEFOLD_TRY(isNbdUri(path) ? Status() : checkOutsideState(path));
    if (target.isNew) {
        opened.place = resolvedPath(path);
        return checkNewImagePath(path);
    }
    const std::optional<Drive> drive = describeDrive(path);
    if (drive) {
        target = {.path = path, .model = drive->model, .serial = drive->serial, .sizeBytes = drive->sizeBytes};
    }
    FIVEFOLD_TRY(checkUnused(path, drive));
    const ProbedDevice probed = probeDevices({path}, escalation).front();
    if (!probed.device) {
        return std::unexpected(probed.label.error());
    }
    const DeviceInfo& info = probed.device->info();
    target.sizeBytes = info.sizeBytes;
    opened.place = drive && !drive->backingFile.empty() ? fmt::format("{}@{}", drive->backingFile, drive->backingOffset)
                                                        : info.identity;
    opened.label = isSureMember(probed.label) ? std::optional(*probed.label) : std::nullopt;
    const Result<Message> contents = contentsOf(*probed.device, probed.label);
    FIVEFOLD_TRY(contents);
    target.contents = *contents;
    opened.device = heldDevice ? heldDevice(info.identity) : nullptr;
    opened.isHeld = opened.device != nullptr;
    if (opened.isHeld) {
        return fail(
            ErrorCode::Busy,
            Message::tr("{} is already part of this array. If it is not up to date, a rebuild makes it so.", path));
    }
    return noteOverlappingMembers(target);
}

TargetSet::TargetSet(const std::vector<std::string>& paths, Escalation escalation, const HeldDevice& heldDevice) {
    const auto alone = lockTrialClaims();
    std::vector<std::vector<StorageLayer>> earlierLayers;
    for (const std::string& path : paths) {
        Target target{.path = path};
        Opened opened;
        Status status = inspect(target, opened, escalation, heldDevice);
        if (const auto twin = std::ranges::find(opened_, opened.place, &Opened::place);
            twin != opened_.end() && !opened.place.empty()) {
            const std::string& other = targets_[twin - opened_.begin()].path;
            opened.isHeld = false;
            status = fail(ErrorCode::InvalidArgument, other == path
                                                          ? Message::tr("{} is listed twice.", path)
                                                          : Message::tr("{} and {} are the same device.", other, path));
        }
        std::vector<StorageLayer> layers = layersAt(path);
        const auto overlaps = [&](const auto& other) { return haveBytesInCommon(other, layers); };
        if (const auto other = std::ranges::find_if(earlierLayers, overlaps); status && other != earlierLayers.end()) {
            status = fail(ErrorCode::InvalidArgument,
                          Message::tr("{} and {} overlap.", paths[other - earlierLayers.begin()], path));
        }
        earlierLayers.push_back(std::move(layers));
        if (status && !target.isNew) {
            status = mapped(openDevice(path, Access::ReadWrite, escalation),
                            [&](DevicePtr device) { opened.device = std::move(device); });
        }
        if (!status) {
            target.refusal = status.error().message;
            const ErrorCode code = status.error().code;
            opened.refusalCode =
                code == ErrorCode::Busy || code == ErrorCode::Denied ? code : ErrorCode::InvalidArgument;
            // Someone who has dismissed one prompt for a password does not want another for each drive.
            escalation = code == ErrorCode::Denied ? std::min(escalation, Escalation::Quiet) : escalation;
        }
        targets_.push_back(std::move(target));
        opened_.push_back(std::move(opened));
    }
}

TargetSet::~TargetSet() {
    for (const std::string& path : madePaths_) {
        std::error_code ignored;
        std::filesystem::remove(path, ignored);
    }
}

void TargetSet::allowInPlace(std::size_t index) {
    targets_[index].contents = {};
    if (opened_[index].isHeld) {
        targets_[index].refusal = {};
    }
}

void TargetSet::fitTo(const Geometry& geometry) {
    const std::uint64_t neededBytes = geometry.memberBytes();
    for (std::size_t index = 0; index < targets_.size(); ++index) {
        Target& target = targets_[index];
        if (target.isNew) {
            target.sizeBytes = geometry.imageBytes();
        } else if (target.refusal.empty() && target.sizeBytes < neededBytes) {
            const std::uint64_t shortfall = neededBytes - target.sizeBytes;
            target.refusal = Message::tr("{} is too small by {} ({} bytes): a member needs {} bytes.", target.path,
                                         Message::size(shortfall), shortfall, neededBytes);
            opened_[index].refusalCode = ErrorCode::TooSmall;
        }
    }
}

Status TargetSet::check(bool force) const {
    std::vector<Message> reasons;
    ErrorCode code = ErrorCode::Occupied;
    for (std::size_t index = 0; index < targets_.size(); ++index) {
        const Target& target = targets_[index];
        if (!target.refusal.empty()) {
            if (code != ErrorCode::Denied || opened_[index].refusalCode != ErrorCode::Denied) {
                reasons.push_back(target.refusal);
            }
            code = opened_[index].refusalCode;
        } else if (!force && !target.contents.empty()) {
            reasons.push_back(Message::tr("{} holds {}.", target.path, target.contents));
        }
    }
    if (reasons.empty()) {
        return {};
    }
    reasons.push_back(code == ErrorCode::Occupied
                          ? Message::tr("Nothing was changed. To overwrite what is there, use --force.")
                          : Message::tr("Nothing was changed."));
    return fail(code, Message::join(reasons, "\n"));
}

Result<Devices> TargetSet::take(bool force) {
    FIVEFOLD_TRY(check(force));
    Devices devices;
    for (std::size_t index = 0; index < targets_.size(); ++index) {
        if (opened_[index].device && !opened_[index].isHeld && !targets_[index].contents.empty()) {
            devices.push_back(opened_[index].device);
        }
    }
    FIVEFOLD_TRY(checkNotInUseElsewhere(std::exchange(devices, {})));
    for (std::size_t index = 0; index < targets_.size(); ++index) {
        const Target& target = targets_[index];
        DevicePtr device = std::move(opened_[index].device);
        if (target.isNew) {
            Result<DevicePtr> image = createImage(target.path, target.sizeBytes);
            FIVEFOLD_TRY(image);
            madePaths_.push_back(target.path);
            device = std::move(*image);
        }
        device = target.contents.empty() ? device : wipedOnFirstWrite(device);
        const bool isNewDrive = !opened_[index].isHeld && describeDrive(target.path);
        devices.push_back(isNewDrive ? unpartitionedOnFirstWrite(device) : device);
    }
    return devices;
}

} // namespace fivefold
