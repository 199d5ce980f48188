#include "core/service/open_array/member_changes.h"

#include "core/device/holders.h"
#include "core/service/api/condition.h"
#include "core/service/api/wording.h"
#include "core/service/catalogue/names.h"
#include "core/service/drives/member_claim.h"
#include "core/service/system/paths.h"

#include <fmt/format.h>

// Members that leave and return. New ones are in new_members.cpp.
namespace fivefold {
namespace {

/// Changes whenever offering the device again could have another outcome.
std::string appearanceOf(const ProbedDevice& member) {
    const DeviceInfo& info = member.device->info();
    return fmt::format("{} {} {} {} {}", info.identity, info.sizeBytes, member.label->memberId.text(),
                       member.label->sequence, member.label->doubt.english());
}

/// The path at which the array has this member now, or an empty one.
std::string pathInUseFor(const ProbedDevice& member, const ArrayStatus& status) {
    if (!member.label->role) {
        const auto spare = std::ranges::find(status.spares, member.label->memberId, &SpareStatus::id);
        return spare == status.spares.end() ? "" : spare->path;
    }
    const auto used = std::ranges::find(status.members, *member.label->role, &MemberStatus::role);
    return used == status.members.end() || used->state == MemberState::Missing ? "" : used->path;
}

/// One that did not answer, or went missing again at once, is worth another try.
bool wasDeclined(const ProbedDevice& member, const ArrayStatus& status) {
    const auto device = std::ranges::find(status.setAside, member.path, &SetAsideDevice::path);
    if (device == status.setAside.end()) {
        const std::string used = pathInUseFor(member, status);
        return !used.empty() && used != member.path;
    }
    return device->reason != SetAsideReason::Unreadable || device->obstacle != Obstacle::None;
}

} // namespace

Status checkRoles(const std::vector<Role>& roles, const Geometry& geometry) {
    for (const Role role : roles) {
        if (!role.existsWith(geometry.dataCount())) {
            return fail(ErrorCode::NotFound, Message::tr("There is no {}: the members are D1 to D{} and P1 to P5.",
                                                         role.name(), geometry.dataCount()));
        }
        if (std::ranges::count(roles, role) > 1) {
            return fail(ErrorCode::InvalidArgument, Message::tr("{} is named twice.", role.name()));
        }
    }
    return {};
}

void MemberChanges::noteChange() {
    open_.recorder.observe(open_.array);
    open_.registry.remember(open_.array.status());
    open_.volume.noteGrowth();
}

Status MemberChanges::rename(const std::string& name) {
    const std::lock_guard lock(mutex_);
    const ArrayStatus before = open_.array.status();
    if (name == before.name) {
        return {};
    }
    FIVEFOLD_TRY(checkNewName(name, before.uuid));
    Status renamed = open_.jobs.whileStopped([&] { return open_.array.rename(name); });
    noteChange();
    if (renamed) {
        open_.recorder.log(EventKind::State, Severity::Good, Message::tr("Renamed from {} to {}.", before.name, name));
    }
    return renamed;
}

Result<JobStarted> MemberChanges::catchUp(std::uint64_t limitBytesPerSecond, bool mayRevive) {
    const ArrayStatus status = open_.array.status();
    const std::vector<Role> roles = membersToRebuild(status);
    if (roles.empty() || (status.state == ArrayState::Failed && !mayRevive) || open_.access != Access::ReadWrite) {
        return JobStarted{};
    }
    return open_.jobs.start(
        {.view = {.kind = JobKind::Rebuild, .members = roles, .limitBytesPerSecond = limitBytesPerSecond},
         .mayRevive = mayRevive});
}

Result<Done> MemberChanges::setOffline(const SetOffline& command) {
    const std::lock_guard lock(mutex_);
    FIVEFOLD_TRY(checkRoles({command.member}, open_.array.status().geometry));
    FIVEFOLD_TRY(open_.jobs.whileStopped([&] { return open_.array.setOffline(command.member, command.force); }));
    noteChange();
    return Done{};
}

Result<JobStarted> MemberChanges::setOnline(Role role) {
    const std::lock_guard lock(mutex_);
    const auto member = [&] {
        const ArrayStatus status = open_.array.status();
        return status.members[role.index(status.geometry.dataCount())];
    };
    FIVEFOLD_TRY(checkRoles({role}, open_.array.status().geometry));
    open_.array.poll();
    open_.array.forgive(role);
    if (member().state == MemberState::Missing || !open_.registry.atPath(member().path)) {
        FIVEFOLD_TRY(assemble(scanUnheld(Escalation::Prompt), {}, Escalation::Prompt));
    }
    if (const MemberStatus now = member(); now.state == MemberState::Missing && !now.detail.empty()) {
        return fail(ErrorCode::NotFound, describeMember(now));
    }
    if (member().state != MemberState::Online && member().state != MemberState::Rebuilding) {
        FIVEFOLD_TRY(open_.jobs.whileStopped([&] { return open_.array.setOnline(role); }));
    }
    noteChange();
    return catchUp();
}

MemberScan MemberChanges::scanUnheld(Escalation escalation) {
    open_.array.poll();
    std::vector<std::string> skipped = open_.registry.pathsHeldBy(open_.array);
    std::ranges::copy(open_.registry.volumePaths(), std::back_inserter(skipped));
    MemberScan scan = scanForMembers(open_.registry.reloadEntry(), escalation, skipped);
    for (std::vector<ProbedDevice>* devices : {&scan.members, &scan.others}) {
        std::erase_if(*devices,
                      [&](const ProbedDevice& probed) { return open_.array.holds(probed.device->info().identity); });
    }
    const ArrayStatus status = open_.array.status();
    std::erase_if(scan.members, [&](const ProbedDevice& member) {
        const std::string used = pathInUseFor(member, status);
        return !used.empty() && storageAt(used) == storageAt(member.path);
    });
    return scan;
}

Status MemberChanges::assemble(MemberScan scan, const std::string& trustedPath, Escalation escalation) {
    std::string trusted = trustedPath;
    std::vector<std::pair<ProbedDevice, std::string>> offered;
    for (const ProbedDevice& member : scan.members) {
        // The array knows each device by the path at which it was found.
        trusted = isSameFile(member.path, trustedPath) ? member.path : trusted;
        offered.emplace_back(ProbedDevice{member.path, nullptr, member.label}, appearanceOf(member));
    }
    Result<Devices> devices = claimMembers(std::move(scan), {open_.access, escalation, trusted, true});
    FIVEFOLD_TRY(devices);
    Status status =
        open_.jobs.whileStopped([&] { return open_.array.rescan(open_.registry.admit(std::move(*devices)), trusted); });

    const ArrayStatus after = open_.array.status();
    std::vector<Uuid> lateWriters;
    declined_.clear();
    for (const auto& [member, appearance] : offered) {
        if (status && wasDeclined(member, after)) {
            declined_.insert(appearance);
        }
        const auto device = std::ranges::find(after.setAside, member.path, &SetAsideDevice::path);
        if (device != after.setAside.end() && device->obstacle == Obstacle::LateWrite) {
            lateWriters.push_back(member.label->memberId);
        }
    }
    {
        const std::lock_guard lock(lateMutex_);
        lateWriters_ = std::move(lateWriters);
    }
    noteChange();
    return status;
}

Result<JobStarted> MemberChanges::rescan(const std::string& trustedPath) {
    const std::lock_guard lock(mutex_);
    std::string trusted;
    if (!trustedPath.empty()) {
        const ProbedDevice chosen = probeDevices({trustedPath}, Escalation::Prompt).front();
        FIVEFOLD_TRY(chosen.label);
        if (!belongsTo(chosen, open_.registry.entry())) {
            return fail(ErrorCode::InvalidArgument,
                        Message::tr("{} is {}.", trustedPath, describeLabel(*chosen.label)));
        }
        open_.registry.expect({trustedPath});
        // The array knows each device by the path at which it was first found.
        const std::vector<std::string> hints = knownPathsOf(open_.registry.entry());
        const auto hint = std::ranges::find_if(hints, [&](const auto& path) { return isSameFile(path, trustedPath); });
        trusted = hint == hints.end() ? trustedPath : *hint;
    }
    FIVEFOLD_TRY(assemble(scanUnheld(Escalation::Prompt), trusted, Escalation::Prompt));
    if (!trusted.empty()) {
        open_.recorder.log(EventKind::Member, Severity::Good, Message::tr("The admin chose to trust {}.", trusted));
    }
    return catchUp();
}

Status MemberChanges::readmitReturning() {
    // Looking can be slow where a drive hangs, and must not hold up the admin's commands.
    std::set<std::string> present;
    for (const MemberScan scan = scanUnheld(Escalation::Quiet); const ProbedDevice& member : scan.members) {
        present.insert(appearanceOf(member));
    }
    const bool isObstacleGone = isAnyObstacleGone();
    const std::lock_guard lock(mutex_);
    std::erase_if(declined_, [&](const std::string& appearance) { return !present.contains(appearance); });
    return isObstacleGone || present.size() > declined_.size()
               ? assemble(scanUnheld(Escalation::Quiet), {}, Escalation::Quiet)
               : Status();
}

bool MemberChanges::isAnyObstacleGone() const {
    if (std::ranges::any_of(open_.array.status().setAside, canBeClaimedAgain)) {
        return true;
    }
    const std::lock_guard lock(lateMutex_);
    return !std::ranges::all_of(lateWriters_, [&](const Uuid& id) { return open_.array.awaitsLateWrite(id); });
}

} // namespace fivefold
