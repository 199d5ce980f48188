#include "core/array/admin/administration.h"
#include "core/array/assembly/labelling.h"
#include "core/array/format/partition_table.h"

#include <algorithm>

namespace fivefold {
namespace {

Uuid newUuid(const EngineHost& host) {
    const std::uint64_t high = host.environment().random();
    return Uuid::fromRandom(high, host.environment().random());
}

std::uint16_t roleSlotOf(Role role) {
    return static_cast<std::uint16_t>(slotOf(role));
}

const MemberRecord* recordOfDevice(const Assembly& assembly, const Device& device) {
    for (const auto& [id, memberDevice] : assembly.devices) {
        if (memberDevice.device && memberDevice.device->info().identity == device.info().identity) {
            return assembly.label.find(id);
        }
    }
    return nullptr;
}

/// Gives each replacement without a device a spare's.
Status chooseSpares(const Assembly& assembly, std::vector<Replacement>& replacements) {
    for (Replacement& replacement : replacements) {
        for (const MemberRecord& record : assembly.label.members) {
            const MemberDevice* memberDevice = assembly.deviceOf(record);
            if (!replacement.device && record.isSpare() && memberDevice != nullptr && memberDevice->device &&
                replacement.spare.value_or(record.id) == record.id &&
                std::ranges::count(replacements, memberDevice->device, &Replacement::device) == 0) {
                replacement.device = memberDevice->device;
            }
        }
        if (!replacement.device) {
            return fail(ErrorCode::NotFound, Message::tr("No spare is there to replace {}.", replacement.role.name()));
        }
    }
    return {};
}

/// A spare is never written, so nothing else would notice that it was put to other use while the array held it.
Status checkSpareIsStillOurs(EngineHost& host, const Assembly& assembly, const DevicePtr& device) {
    const MemberRecord* record = recordOfDevice(assembly, *device);
    if (record == nullptr || !record->isSpare()) {
        return {};
    }
    const FoundLabel found = findLabels(host.runner(), {device}).front();
    if (found.label && found.label->memberId == record->id && !found.doubt) {
        return {};
    }
    const Message cause =
        found.doubt ? found.doubt->reason : Message::tr("{} no longer has its label.", device->info().path);
    host.membership().reportFault(record->id, Fault::Gone, cause);
    return fail(ErrorCode::Gone, Message::tr("{} It is no longer used as a spare.", cause));
}

/// In a failed array, a stale member's own device holds stripes that nothing else can rebuild.
Status checkNoEvidenceIsErased(const Assembly& assembly, const std::vector<NewDevice>& newDevices) {
    for (const NewDevice& newDevice : newDevices) {
        const MemberRecord* own = recordOfDevice(assembly, *newDevice.device);
        if (own != nullptr && assembly.isUsable(*own) && !assembly.survives(assembly.lostRoles())) {
            return fail(ErrorCode::TooManyLost,
                        Message::tr("{} holds data that the other members cannot rebuild. Rebuild it in place.",
                                    newDevice.device->info().path));
        }
    }
    return {};
}

Status checkLabelHasRoom(const Label& label, RoleSet replaced) {
    RoleSet seen;
    for (const MemberRecord& record : label.members) {
        if (!record.isSpare()) {
            (seen.has(record.role()) ? replaced : seen).add(record.role());
        }
    }
    if (label.geometry.isWide() && std::cmp_greater(replaced.size(), kMaxWideReplacements)) {
        return fail(ErrorCode::InvalidArgument,
                    Message::tr("At most {} members of this array can be replaced at once. Let those finish first.",
                                kMaxWideReplacements));
    }
    return {};
}

void addReplacement(Assembly& assembly, Role role, const Uuid& id, const MemberDevice& memberDevice) {
    FIVEFOLD_ASSERT(memberDevice.device != nullptr);
    if (const MemberRecord* former = recordOfDevice(assembly, *memberDevice.device)) {
        former->isSpare() ? assembly.remove(former->id) : void(assembly.devices.erase(former->id));
    }
    // The old member stays on record until the copy is whole. An earlier replacement gives way to this one.
    std::vector<Uuid> ofRole;
    for (const MemberRecord& record : assembly.label.members) {
        if (record.roleSlot == roleSlotOf(role)) {
            ofRole.push_back(record.id);
        }
    }
    if (ofRole.size() > 1) {
        assembly.remove(ofRole.back());
    }
    assembly.label.members.push_back(
        {.id = id, .roleSlot = roleSlotOf(role), .isAttached = true, .backlog = {.missedFrom = kFirstStamp}});
    assembly.devices[id] = memberDevice;
    std::erase_if(assembly.setAside, [&](const SetAsideDevice& device) { return device.path == memberDevice.path; });
}

} // namespace

Status createMembers(EngineHost& host, const CreateOptions& options, const Devices& devices) {
    FIVEFOLD_TRY(validateArrayName(options.name));
    FIVEFOLD_TRY(options.geometry.validate());
    if (std::cmp_not_equal(devices.size(), options.geometry.memberCount())) {
        return fail(ErrorCode::InvalidArgument, Message::tr("This array needs {} members, and {} were given.",
                                                            options.geometry.memberCount(), devices.size()));
    }
    Assembly assembly{.label = {.arrayUuid = newUuid(host),
                                .name = options.name,
                                .isSandbox = options.isSandbox,
                                .createdAt = host.environment().clock->unixSeconds(),
                                .geometry = options.geometry,
                                .epoch = {.id = host.environment().random() | 1}}};
    assembly.label.checksumRoot.checksums.resize(options.geometry.hasChecksums ? options.geometry.dataCount() : 0);
    const std::uint64_t erasedChecksum = checksumOf(std::vector<std::uint8_t>(watchedStartBytes(options.geometry)));
    std::vector<NewDevice> newDevices;
    for (const DevicePtr& device : devices) {
        const Role role = Role::at(static_cast<int>(newDevices.size()), options.geometry.dataCount());
        newDevices.push_back({device, role});
        const Uuid id = newUuid(host);
        assembly.label.members.push_back({.id = id, .roleSlot = roleSlotOf(role), .isAttached = true});
        assembly.devices[id] = {.device = device,
                                .path = device->info().path,
                                .lacksPartitionTable = options.geometry.hasChecksums,
                                .startChecksum = erasedChecksum};
    }
    FIVEFOLD_TRY(checkNewDevices(host.runner(), newDevices, options.geometry, nullptr, options.overwriteLabels));
    FIVEFOLD_TRY(eraseLabels(host.runner(), devices));

    assembly.label.journalId = host.environment().random();
    host.adopt(std::move(assembly));
    return host.labels().record();
}

Status replaceMembers(EngineHost& host, std::vector<Replacement> replacements, bool overwriteLabels, Loss loss) {
    // Unflushed writes must not be committed to too few members, over data that is still whole.
    if (loss == Loss::Accept && !host.membership().active()->survives) {
        FIVEFOLD_TRY(host.reassemble({}));
    }
    const Assembly before = host.membership().copy();
    FIVEFOLD_TRY(chooseSpares(before, replacements));
    RoleSet roles;
    std::vector<NewDevice> newDevices;
    for (const Replacement& replacement : replacements) {
        FIVEFOLD_TRY(host.engine()->geometry().checkHas(replacement.role));
        if (roles.has(replacement.role)) {
            return fail(ErrorCode::InvalidArgument, Message::tr("{} is named twice.", replacement.role.name()));
        }
        FIVEFOLD_TRY(host.checkNoLateWrite({replacement.device}));
        FIVEFOLD_TRY(checkSpareIsStillOurs(host, before, replacement.device));
        roles.add(replacement.role);
        newDevices.push_back({replacement.device, replacement.role});
    }
    FIVEFOLD_TRY(checkNewDevices(host.runner(), newDevices, host.engine()->geometry(), &before, overwriteLabels));
    FIVEFOLD_TRY(checkLabelHasRoom(before.label, roles));
    FIVEFOLD_TRY(checkNoEvidenceIsErased(before, newDevices));
    FIVEFOLD_TRY(host.prepareToRemove(roles, loss));

    for (const NewDevice& newDevice : newDevices) {
        // A spare keeps its id and label, so that a power cut leaves it a spare or a member, and never neither.
        const MemberRecord* own = recordOfDevice(before, *newDevice.device);
        const bool isSpare = own != nullptr && own->isSpare();
        const Uuid id = isSpare ? own->id : newUuid(host);
        if (own != nullptr && !isSpare) {
            host.membership().edit([&](Assembly& assembly) { assembly.devices.erase(own->id); });
        }
        FIVEFOLD_TRY(isSpare ? Status() : eraseLabels(host.runner(), {newDevice.device}));
        const Result<MemberDevice> memberDevice =
            isSpare ? *before.deviceOf(*own)
                    : writeIdentity(host.runner(), newDevice.device, host.membership().copy().label, id);
        FIVEFOLD_TRY(memberDevice);
        host.labels().changeMembers(
            [&](Assembly& assembly) { addReplacement(assembly, *newDevice.role, id, *memberDevice); });
        FIVEFOLD_TRY(host.labels().record());
    }
    return host.labels().settle();
}

Status addSpareMember(EngineHost& host, const DevicePtr& device, bool overwriteLabels) {
    const Assembly before = host.membership().copy();
    if (std::cmp_greater_equal(std::ranges::count_if(before.label.members, &MemberRecord::isSpare), kMaxSpares)) {
        return fail(ErrorCode::InvalidArgument, Message::tr("An array has at most {} spares.", kMaxSpares));
    }
    FIVEFOLD_TRY(host.checkNoLateWrite({device}));
    FIVEFOLD_TRY(
        checkNewDevices(host.runner(), {{device, std::nullopt}}, host.engine()->geometry(), &before, overwriteLabels));
    FIVEFOLD_TRY(host.prepareForChange());
    FIVEFOLD_TRY(eraseLabels(host.runner(), {device}));
    const Uuid id = newUuid(host);
    const Result<MemberDevice> memberDevice = writeIdentity(host.runner(), device, host.membership().copy().label, id);
    FIVEFOLD_TRY(memberDevice);
    host.labels().change([&](Assembly& assembly) {
        assembly.label.members.push_back({.id = id});
        assembly.devices[id] = *memberDevice;
        std::erase_if(assembly.setAside, [&](const SetAsideDevice& each) { return each.path == memberDevice->path; });
    });
    return host.labels().settle();
}

Status removeSpareMember(EngineHost& host, const Uuid& id) {
    const Assembly before = host.membership().copy();
    const MemberRecord* record = before.label.find(id);
    if (record == nullptr || !record->isSpare()) {
        return fail(ErrorCode::NotFound, Message::tr("This array has no spare {}.", id.text()));
    }
    const MemberDevice* memberDevice = before.deviceOf(*record);
    const bool isOurs =
        memberDevice != nullptr && memberDevice->device && checkSpareIsStillOurs(host, before, memberDevice->device);
    FIVEFOLD_TRY(host.prepareForChange());
    host.labels().change([&](Assembly& assembly) { assembly.remove(id); });
    FIVEFOLD_TRY(host.labels().settle());
    return isOurs ? eraseLabels(host.runner(), {memberDevice->device}) : Status();
}

Status checkNewDataMembers(EngineHost& host, const Devices& devices, bool overwriteLabels) {
    FIVEFOLD_TRY(host.engine()->access().checkTakesWrites());
    FIVEFOLD_TRY(host.checkNoLateWrite(devices));
    Geometry grown = host.engine()->geometry();
    grown.groupSizes.push_back(static_cast<int>(std::min<std::size_t>(devices.size(), kMaxMemberCount)));
    FIVEFOLD_TRY(grown.validate());
    std::vector<NewDevice> newDevices;
    for (const DevicePtr& device : devices) {
        newDevices.push_back({device, std::nullopt});
    }
    const Assembly assembly = host.membership().copy();
    return checkNewDevices(host.runner(), newDevices, grown, &assembly, overwriteLabels);
}

Status addDataMembers(EngineHost& host, const Devices& devices) {
    FIVEFOLD_TRY(checkNewDataMembers(host, devices, true));
    FIVEFOLD_TRY(host.prepareForChange());
    const Label label = host.membership().copy().label;
    std::vector<std::pair<Uuid, MemberDevice>> joining;
    for (const DevicePtr& device : devices) {
        const Uuid id = newUuid(host);
        const Result<MemberDevice> memberDevice = writeIdentity(host.runner(), device, label, id);
        FIVEFOLD_TRY(memberDevice);
        joining.emplace_back(id, *memberDevice);
    }
    // Zeros add nothing to the parity, so the new members are whole from the start.
    host.labels().changeMembers([&](Assembly& assembly) {
        int number = assembly.label.geometry.dataCount();
        assembly.label.geometry.groupSizes.push_back(static_cast<int>(devices.size()));
        if (label.geometry.hasChecksums) {
            assembly.label.checksumRoot.checksums.resize(assembly.label.geometry.dataCount(), kChecksumOfZeros);
        }
        for (const auto& [id, memberDevice] : joining) {
            assembly.label.members.push_back(
                {.id = id, .roleSlot = roleSlotOf(Role::data(++number)), .isAttached = true, .floor = label.position});
            assembly.devices[id] = memberDevice;
        }
    });
    const Status recorded = host.labels().settle();
    // The engine's buffers are shaped for the old members. Whatever came of the labels, it must not be used again.
    FIVEFOLD_TRY(host.reassemble({}));
    return recorded;
}

} // namespace fivefold
