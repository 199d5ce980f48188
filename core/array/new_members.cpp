#include "core/array/administration.h"
#include "core/array/members/enlist.h"

#include <fmt/format.h>

namespace fivefold {
namespace {

Uuid newUuid(const EngineHost& host) {
    const std::uint64_t high = host.environment().random();
    return Uuid::fromRandom(high, host.environment().random());
}

Assembly copyOfAssembly(const EngineHost& host) {
    return host.engine()->membership.copy();
}

std::uint16_t roleSlotOf(Role role) {
    return static_cast<std::uint16_t>(slotOf(role));
}

const MemberRecord* recordOfDevice(const Assembly& assembly, const Device& device) {
    for (const auto& [id, presence] : assembly.presences) {
        if (presence.device && presence.device->info().identity == device.info().identity) {
            return assembly.label.find(id);
        }
    }
    return nullptr;
}

/// Gives each replacement without a device a spare's.
Status chooseSpares(const Assembly& assembly, std::vector<Replacement>& replacements) {
    for (Replacement& replacement : replacements) {
        for (const MemberRecord& record : assembly.label.members) {
            const Presence* presence = assembly.presenceOf(record);
            if (!replacement.device && record.isSpare() && presence != nullptr && presence->device &&
                replacement.spare.value_or(record.id) == record.id &&
                std::ranges::count(replacements, presence->device, &Replacement::device) == 0) {
                replacement.device = presence->device;
            }
        }
        if (!replacement.device) {
            return fail(ErrorCode::NotFound, fmt::format("No spare is there to replace {}.", replacement.role.name()));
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
    const std::string cause = found.doubt ? found.doubt->reason : device->info().path + " no longer has its label.";
    host.engine()->membership.reportFault(record->id, Fault::Gone, cause);
    return fail(ErrorCode::Gone, cause + " It is no longer used as a spare.");
}

/// In a failed array, a stale member's own device holds stripes that nothing else can rebuild.
Status checkNoEvidenceIsErased(const Assembly& assembly, const std::vector<Recruit>& recruits) {
    for (const Recruit& recruit : recruits) {
        const MemberRecord* own = recordOfDevice(assembly, *recruit.device);
        if (own != nullptr && assembly.isUsable(*own) && !assembly.survives(assembly.lostRoles())) {
            return fail(ErrorCode::TooManyLost,
                        fmt::format("{} holds data that the other members cannot rebuild. Rebuild it in place.",
                                    recruit.device->info().path));
        }
    }
    return {};
}

void addReplacement(Assembly& assembly, Role role, const Uuid& id, const Presence& presence) {
    if (const MemberRecord* former = recordOfDevice(assembly, *presence.device)) {
        former->isSpare() ? assembly.remove(former->id) : void(assembly.presences.erase(former->id));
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
    assembly.presences[id] = presence;
    std::erase_if(assembly.setAside, [&](const SetAsideDevice& device) { return device.path == presence.path; });
}

} // namespace

Status createMembers(EngineHost& host, const CreateOptions& options, const Devices& devices) {
    FIVEFOLD_TRY(validateArrayName(options.name));
    FIVEFOLD_TRY(options.geometry.validate());
    if (std::cmp_not_equal(devices.size(), options.geometry.memberCount())) {
        return fail(ErrorCode::InvalidArgument, fmt::format("This array needs {} members, and {} were given.",
                                                            options.geometry.memberCount(), devices.size()));
    }
    Assembly assembly{.label = {.arrayUuid = newUuid(host),
                                .name = options.name,
                                .isSandbox = options.isSandbox,
                                .createdAt = host.environment().clock->unixSeconds(),
                                .geometry = options.geometry,
                                .epoch = {.id = host.environment().random() | 1}}};
    const std::uint64_t erasedChecksum = checksumOf(std::vector<std::uint8_t>(kBlockSize));
    std::vector<Recruit> recruits;
    for (const DevicePtr& device : devices) {
        const Role role = Role::at(static_cast<int>(recruits.size()), options.geometry.dataCount());
        recruits.push_back({device, role});
        const Uuid id = newUuid(host);
        assembly.label.members.push_back({.id = id, .roleSlot = roleSlotOf(role), .isAttached = true});
        assembly.presences[id] = {.device = device, .path = device->info().path, .startChecksum = erasedChecksum};
    }
    FIVEFOLD_TRY(checkRecruits(host.runner(), recruits, options.geometry, nullptr, options.overwriteLabels));
    FIVEFOLD_TRY(eraseLabels(host.runner(), devices));

    assembly.label.journalId = host.environment().random();
    host.adopt(std::move(assembly));
    return host.engine()->labels.record();
}

Status replaceMembers(EngineHost& host, std::vector<Replacement> replacements, bool overwriteLabels, Loss loss) {
    // Unflushed writes must not be committed to too few members, over data that is still whole.
    if (loss == Loss::Accept && !host.engine()->membership.roster()->survives) {
        FIVEFOLD_TRY(host.reassemble({}));
    }
    Engine& engine = *host.engine();
    const Assembly before = copyOfAssembly(host);
    FIVEFOLD_TRY(chooseSpares(before, replacements));
    RoleSet roles;
    std::vector<Recruit> recruits;
    for (const Replacement& replacement : replacements) {
        FIVEFOLD_TRY(checkRoleExists(engine, replacement.role));
        if (roles.has(replacement.role)) {
            return fail(ErrorCode::InvalidArgument, fmt::format("{} is named twice.", replacement.role.name()));
        }
        FIVEFOLD_TRY(host.checkNoLateWrite({replacement.device}));
        FIVEFOLD_TRY(checkSpareIsStillOurs(host, before, replacement.device));
        roles.add(replacement.role);
        recruits.push_back({replacement.device, replacement.role});
    }
    FIVEFOLD_TRY(checkRecruits(host.runner(), recruits, engine.geometry, &before, overwriteLabels));
    FIVEFOLD_TRY(checkNoEvidenceIsErased(before, recruits));
    FIVEFOLD_TRY(host.prepareToRemove(roles, loss));

    for (const Recruit& recruit : recruits) {
        // A spare keeps its id and label, so that a power cut leaves it a spare or a member, and never neither.
        const MemberRecord* own = recordOfDevice(before, *recruit.device);
        const bool isSpare = own != nullptr && own->isSpare();
        const Uuid id = isSpare ? own->id : newUuid(host);
        if (own != nullptr && !isSpare) {
            engine.membership.edit([&](Assembly& assembly) { assembly.presences.erase(own->id); });
        }
        FIVEFOLD_TRY(isSpare ? Status() : eraseLabels(host.runner(), {recruit.device}));
        const Result<Presence> presence =
            isSpare ? *before.presenceOf(*own)
                    : writeIdentity(host.runner(), recruit.device, copyOfAssembly(host).label, id);
        FIVEFOLD_TRY(presence);
        engine.labels.changeMembers(
            [&](Assembly& assembly) { addReplacement(assembly, *recruit.role, id, *presence); });
        FIVEFOLD_TRY(engine.labels.record());
    }
    return engine.labels.settle();
}

Status addSpareMember(EngineHost& host, const DevicePtr& device, bool overwriteLabels) {
    Engine& engine = *host.engine();
    const Assembly before = copyOfAssembly(host);
    if (std::cmp_greater_equal(std::ranges::count_if(before.label.members, &MemberRecord::isSpare), kMaxSpares)) {
        return fail(ErrorCode::InvalidArgument, fmt::format("An array has at most {} spares.", kMaxSpares));
    }
    FIVEFOLD_TRY(host.checkNoLateWrite({device}));
    FIVEFOLD_TRY(checkRecruits(host.runner(), {{device, std::nullopt}}, engine.geometry, &before, overwriteLabels));
    FIVEFOLD_TRY(host.prepareForChange());
    FIVEFOLD_TRY(eraseLabels(host.runner(), {device}));
    const Uuid id = newUuid(host);
    const Result<Presence> presence = writeIdentity(host.runner(), device, copyOfAssembly(host).label, id);
    FIVEFOLD_TRY(presence);
    engine.labels.change([&](Assembly& assembly) {
        assembly.label.members.push_back({.id = id});
        assembly.presences[id] = *presence;
        std::erase_if(assembly.setAside, [&](const SetAsideDevice& each) { return each.path == presence->path; });
    });
    return engine.labels.settle();
}

Status removeSpareMember(EngineHost& host, const Uuid& id) {
    const Assembly before = copyOfAssembly(host);
    const MemberRecord* record = before.label.find(id);
    if (record == nullptr || !record->isSpare()) {
        return fail(ErrorCode::NotFound, fmt::format("This array has no spare {}.", id.text()));
    }
    const Presence* presence = before.presenceOf(*record);
    const bool isOurs =
        presence != nullptr && presence->device && checkSpareIsStillOurs(host, before, presence->device);
    FIVEFOLD_TRY(host.prepareForChange());
    host.engine()->labels.change([&](Assembly& assembly) { assembly.remove(id); });
    FIVEFOLD_TRY(host.engine()->labels.settle());
    return isOurs ? eraseLabels(host.runner(), {presence->device}) : Status();
}

Status checkNewDataMembers(EngineHost& host, const Devices& devices, bool overwriteLabels) {
    const Engine& engine = *host.engine();
    if (std::optional<Error> reason = engine.whyReadOnly()) {
        return std::unexpected(std::move(*reason));
    }
    FIVEFOLD_TRY(host.checkNoLateWrite(devices));
    Geometry grown = engine.geometry;
    grown.groupSizes.push_back(static_cast<int>(std::min<std::size_t>(devices.size(), kMaxMemberCount)));
    FIVEFOLD_TRY(grown.validate());
    std::vector<Recruit> recruits;
    for (const DevicePtr& device : devices) {
        recruits.push_back({device, std::nullopt});
    }
    const Assembly assembly = copyOfAssembly(host);
    return checkRecruits(host.runner(), recruits, grown, &assembly, overwriteLabels);
}

Status addDataMembers(EngineHost& host, const Devices& devices) {
    FIVEFOLD_TRY(checkNewDataMembers(host, devices, true));
    FIVEFOLD_TRY(host.prepareForChange());
    const Label label = copyOfAssembly(host).label;
    std::vector<std::pair<Uuid, Presence>> joining;
    for (const DevicePtr& device : devices) {
        const Uuid id = newUuid(host);
        const Result<Presence> presence = writeIdentity(host.runner(), device, label, id);
        FIVEFOLD_TRY(presence);
        joining.emplace_back(id, *presence);
    }
    // Zeros add nothing to the parity, so the new members are whole from the start.
    host.engine()->labels.changeMembers([&](Assembly& assembly) {
        int number = assembly.label.geometry.dataCount();
        assembly.label.geometry.groupSizes.push_back(static_cast<int>(devices.size()));
        for (const auto& [id, presence] : joining) {
            assembly.label.members.push_back(
                {.id = id, .roleSlot = roleSlotOf(Role::data(++number)), .isAttached = true, .floor = label.position});
            assembly.presences[id] = presence;
        }
    });
    const Status recorded = host.engine()->labels.settle();
    // The engine's buffers are shaped for the old members. Whatever came of the labels, it must not be used again.
    FIVEFOLD_TRY(host.reassemble({}));
    return recorded;
}

} // namespace fivefold
