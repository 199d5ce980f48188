#include "core/array/admin/administration.h"

#include <algorithm>

namespace fivefold {
namespace {

bool hasRole(const MemberRecord& record, Role role) {
    return !record.isSpare() && record.role() == role;
}

RoleSet offlineOrFailedRoles(const Assembly& assembly) {
    RoleSet roles;
    for (const MemberRecord& record : assembly.label.members) {
        if ((record.isOffline || record.isFailed) && assembly.deviceOf(record) != nullptr) {
            roles.add(record.role());
        }
    }
    return roles;
}

/// In memory only.
void clearOfflineAndFailed(EngineHost& host, Role role) {
    host.membership().edit([&](Assembly& assembly) {
        for (MemberRecord& record : assembly.label.members) {
            if (!hasRole(record, role)) {
                continue;
            }
            record.isOffline = record.isFailed = record.isWrongInThisScrub = false;
            record.wrongScrubsInARow = 0;
            if (const auto found = assembly.devices.find(record.id); found != assembly.devices.end()) {
                found->second.fault = found->second.device ? Fault::None : Fault::Gone;
            }
        }
    });
    forgiveRole(host, role);
    host.engine()->readmitCurrentMembers();
}

} // namespace

void forgiveRole(EngineHost& host, Role role) {
    for (const Assembly assembly = host.engine()->membership().copy();
         const MemberRecord& record : assembly.label.members) {
        if (hasRole(record, role)) {
            host.monitor().health().forgive(record.id);
            host.monitor().latencies().forget(record.id);
        }
    }
}

Status takeOffline(EngineHost& host, Role role, bool force) {
    FIVEFOLD_TRY(host.engine()->geometry().checkHas(role));
    const RoleSet before = host.membership().active()->lost;
    const RoleSet after = before | RoleSet({role});
    if (after != before && after.size() > kCorrectionBudget) {
        const bool survives = host.engine()->geometry().survives(after.indices(host.engine()->geometry().dataCount()));
        if (!survives || !force) {
            return fail(ErrorCode::TooManyLost,
                        survives ? Message::tr("{} are lost already. Without {}, the array would be read-only and "
                                               "unchecked, so that has to be forced.",
                                               before.names(), role)
                                 : Message::tr("{} are lost already. Without {}, the array would be unreadable.",
                                               before.names(), role));
        }
    }
    FIVEFOLD_TRY(host.prepareToRemove(RoleSet({role})));
    host.labels().change([&](Assembly& assembly) {
        for (MemberRecord& record : assembly.label.members) {
            record.isOffline |= hasRole(record, role);
        }
    });
    FIVEFOLD_TRY(host.labels().record(FifthLoss::Accept));
    return host.labels().settle();
}

Status bringOnline(EngineHost& host, Role role) {
    FIVEFOLD_TRY(host.engine()->geometry().checkHas(role));
    const bool isPresent = host.membership().inspect([&](const Assembly& assembly) {
        return std::ranges::any_of(assembly.label.members, [&](const MemberRecord& record) {
            const MemberDevice* memberDevice = assembly.deviceOf(record);
            return hasRole(record, role) && memberDevice != nullptr && memberDevice->device;
        });
    });
    if (!isPresent) {
        return fail(ErrorCode::NotFound, Message::tr("{} is missing. Attach its drive, or replace it.", role.name()));
    }
    // With too many lost, this member's return may be what lets anything be recorded. Starting afresh forgets the
    // faults that could not be, and the journal makes up for what those members missed.
    if (const Status prepared = host.prepareForChange(); !prepared) {
        FIVEFOLD_TRY(prepared.error().code == ErrorCode::TooManyLost ? host.reassemble({}) : prepared);
    }
    clearOfflineAndFailed(host, role);
    // A failed array cannot write labels, so enough other members are brought back to record this.
    for (const Role other : host.membership().inspect(offlineOrFailedRoles).roles()) {
        if (!host.membership().active()->survives) {
            clearOfflineAndFailed(host, other);
        }
    }
    FIVEFOLD_TRY(host.prepareForChange());
    host.labels().change([](Assembly&) {});
    FIVEFOLD_TRY(host.labels().settle());
    return attachStaleMembers(host, role);
}

Status attachStaleMembers(EngineHost& host, std::optional<Role> role) {
    std::vector<Uuid> stale;
    std::map<Role, Replacement> oldCopies;
    host.membership().inspect([&](const Assembly& assembly) {
        for (const MemberRecord& record : assembly.label.members) {
            const MemberDevice* memberDevice = assembly.deviceOf(record);
            if (record.isSpare() || (role && !hasRole(record, *role))) {
                continue;
            }
            // An old copy that has a replacement already is left to be retired by it.
            if (assembly.isUsable(record)) {
                oldCopies.erase(record.role());
            }
            if (assembly.isUsable(record) && !record.isAttached) {
                stale.push_back(record.id);
            } else if (memberDevice != nullptr && memberDevice->device && memberDevice->isOldCopy &&
                       !record.isOffline && !record.isFailed) {
                oldCopies[record.role()] = {record.role(), memberDevice->device};
            }
        }
    });
    if (!stale.empty()) {
        FIVEFOLD_TRY(host.prepareForChange());
        host.labels().changeMembers([&](Assembly& assembly) {
            for (MemberRecord& record : assembly.label.members) {
                record.isAttached |= std::ranges::count(stale, record.id) != 0 && assembly.isUsable(record);
            }
        });
        FIVEFOLD_TRY(host.labels().record());
    }
    // An old copy starts afresh under a new id. Under its own, a newer label would vouch for its old data.
    std::vector<Replacement> replacements;
    replacements.reserve(oldCopies.size());
    for (const auto& [copyRole, replacement] : oldCopies) {
        replacements.push_back(replacement);
    }
    return replacements.empty() ? Status() : replaceMembers(host, replacements, false, Loss::Refuse);
}

Status prepareRebuild(EngineHost& host) {
    if (const ActiveSetPtr active = host.membership().active(); !active->isSalvageable) {
        return active->tooManyLost();
    }
    FIVEFOLD_TRY(attachStaleMembers(host));
    return std::ranges::any_of(host.membership().active()->members, &ActiveMember::isBeingRebuilt)
               ? host.prepareForChange()
               : Status();
}

} // namespace fivefold
