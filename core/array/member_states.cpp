#include "core/array/administration.h"

#include <fmt/format.h>

namespace fivefold {
namespace {

bool hasRole(const MemberRecord& record, Role role) {
    return !record.isSpare() && record.role() == role;
}

RoleSet sidelinedRoles(const Assembly& assembly) {
    RoleSet roles;
    for (const MemberRecord& record : assembly.label.members) {
        if ((record.isOffline || record.isFailed) && assembly.presenceOf(record) != nullptr) {
            roles.add(record.role());
        }
    }
    return roles;
}

/// In memory only.
void clearOfflineAndFailed(Engine& engine, Role role) {
    engine.membership.edit([&](Assembly& assembly) {
        for (MemberRecord& record : assembly.label.members) {
            if (!hasRole(record, role)) {
                continue;
            }
            record.isOffline = record.isFailed = record.isWrongInThisScrub = false;
            record.wrongScrubsInARow = 0;
            if (const auto found = assembly.presences.find(record.id); found != assembly.presences.end()) {
                found->second.fault = found->second.device ? Fault::None : Fault::Gone;
            }
        }
    });
    forgiveRole(engine, role);
    engine.readmitCurrentMembers();
}

} // namespace

Status checkRoleExists(const Engine& engine, Role role) {
    if (role.existsWith(engine.dataCount)) {
        return {};
    }
    return fail(ErrorCode::NotFound, fmt::format("There is no member {}: this array has D1 to D{} and P1 to P5.",
                                                 role.name(), engine.dataCount));
}

void forgiveRole(Engine& engine, Role role) {
    for (const Assembly assembly = engine.membership.copy(); const MemberRecord& record : assembly.label.members) {
        if (hasRole(record, role)) {
            engine.monitor.health().forgive(record.id);
        }
    }
}

Status takeOffline(EngineHost& host, Role role, bool force) {
    Engine& engine = *host.engine();
    FIVEFOLD_TRY(checkRoleExists(engine, role));
    const RoleSet before = engine.membership.roster()->lost;
    const RoleSet after = before | RoleSet({role});
    if (after != before && after.size() > kCorrectionBudget) {
        const bool survives = survivesLoss(engine.dataCount, after.indices(engine.dataCount));
        if (!survives || !force) {
            return fail(ErrorCode::TooManyLost,
                        fmt::format("{} are lost already. Without {}, the array would be {}.", before.names(),
                                    role.name(),
                                    survives ? "read-only and unchecked, so that has to be forced" : "unreadable"));
        }
    }
    FIVEFOLD_TRY(host.prepareToRemove(RoleSet({role})));
    engine.labels.change([&](Assembly& assembly) {
        for (MemberRecord& record : assembly.label.members) {
            record.isOffline |= hasRole(record, role);
        }
    });
    FIVEFOLD_TRY(engine.labels.record(FifthLoss::Accept));
    return engine.labels.settle();
}

Status bringOnline(EngineHost& host, Role role) {
    FIVEFOLD_TRY(checkRoleExists(*host.engine(), role));
    const bool isPresent = host.engine()->membership.inspect([&](const Assembly& assembly) {
        return std::ranges::any_of(assembly.label.members, [&](const MemberRecord& record) {
            const Presence* presence = assembly.presenceOf(record);
            return hasRole(record, role) && presence != nullptr && presence->device;
        });
    });
    if (!isPresent) {
        return fail(ErrorCode::NotFound, fmt::format("{} is missing. Attach its drive, or replace it.", role.name()));
    }
    // With too many lost, this member's return may be what lets anything be recorded. Starting afresh forgets the
    // faults that could not be, and the journal makes up for what those members missed.
    if (const Status prepared = host.prepareForChange(); !prepared) {
        FIVEFOLD_TRY(prepared.error().code == ErrorCode::TooManyLost ? host.reassemble({}) : prepared);
    }
    Engine& engine = *host.engine();
    clearOfflineAndFailed(engine, role);
    // Nothing can be recorded on too few members, so the order would not last unless it takes enough others along.
    for (const Role other : engine.membership.inspect(sidelinedRoles).roles()) {
        if (!engine.membership.roster()->survives) {
            clearOfflineAndFailed(engine, other);
        }
    }
    FIVEFOLD_TRY(host.prepareForChange());
    engine.labels.change([](Assembly&) {});
    FIVEFOLD_TRY(engine.labels.settle());
    return attachStaleMembers(host, role);
}

Status attachStaleMembers(EngineHost& host, std::optional<Role> role) {
    Engine& engine = *host.engine();
    std::vector<Uuid> stale;
    std::map<Role, Replacement> oldCopies;
    engine.membership.inspect([&](const Assembly& assembly) {
        for (const MemberRecord& record : assembly.label.members) {
            const Presence* presence = assembly.presenceOf(record);
            if (record.isSpare() || (role && !hasRole(record, *role))) {
                continue;
            }
            // An old copy that has a replacement already is left to be retired by it.
            if (assembly.isUsable(record)) {
                oldCopies.erase(record.role());
            }
            if (assembly.isUsable(record) && !record.isAttached) {
                stale.push_back(record.id);
            } else if (presence != nullptr && presence->device && presence->isOldCopy && !record.isOffline &&
                       !record.isFailed) {
                oldCopies[record.role()] = {record.role(), presence->device};
            }
        }
    });
    if (!stale.empty()) {
        FIVEFOLD_TRY(host.prepareForChange());
        engine.labels.changeMembers([&](Assembly& assembly) {
            for (MemberRecord& record : assembly.label.members) {
                record.isAttached |= std::ranges::count(stale, record.id) != 0 && assembly.isUsable(record);
            }
        });
        FIVEFOLD_TRY(engine.labels.record());
    }
    // An old copy starts afresh under a new id. Under its own, a newer label would vouch for its old data.
    std::vector<Replacement> replacements;
    replacements.reserve(oldCopies.size());
    for (const auto& [copyRole, replacement] : oldCopies) {
        replacements.push_back(replacement);
    }
    return replacements.empty() ? Status() : replaceMembers(host, replacements, false, Loss::Refuse);
}

} // namespace fivefold
