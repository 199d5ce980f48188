#include "core/service/api/condition.h"
#include "core/service/api/wording.h"
#include "core/service/open_array/member_changes.h"
#include "core/service/system/places.h"

// The part of MemberChanges that takes in new drives.
namespace fivefold {
namespace {

/// For each new member: its path, or the spare that it is to be.
struct ReplacementPlan {
    std::vector<Replacement> replacements;
    std::vector<std::string> paths; ///< Of those that are not spares, in order.
};

Result<ReplacementPlan> planReplacements(const std::vector<NewMember>& members, const ArrayStatus& status,
                                         const std::string& folder) {
    std::vector<SpareStatus> spares = readySpares(status);
    ReplacementPlan plan;
    std::vector<Role> roles;
    for (const NewMember& member : members) {
        roles.push_back(member.member);
        const auto spare = std::ranges::find_if(
            spares, [&](const SpareStatus& one) { return member.path.empty() || isSameFile(one.path, member.path); });
        Replacement& replacement = plan.replacements.emplace_back(member.member);
        if (spare != spares.end()) {
            replacement.spare = spare->id;
            spares.erase(spare);
        } else if (member.path.empty() && (folder.empty() || !status.isSandbox)) {
            return fail(ErrorCode::NotFound,
                        Message::tr("There is no spare left for {}. Name a drive.", member.member.name()));
        } else {
            plan.paths.push_back(member.path.empty() ? freeImagePath(folder, member.member.name()) : member.path);
        }
    }
    FIVEFOLD_TRY(checkRoles(roles, status.geometry));
    return plan;
}

/// A member's own drive may be rebuilt in place, unless it is in use, or holds writes that no other has.
bool isOwnIdleDrive(const TargetSet& targets, std::size_t index, Role role, const ArrayStatus& status) {
    const MemberStatus& member = status.members[role.index(status.geometry.dataCount())];
    const std::optional<MemberIdentity>& label = targets.label(index);
    const std::string& path = targets.targets()[index].path;
    const bool isLabelledSo = label && label->arrayUuid == status.uuid && label->role == role;
    const bool isDiverged = std::ranges::any_of(status.setAside, [&](const SetAsideDevice& device) {
        return device.reason == SetAsideReason::Diverged && isSameFile(device.path, path);
    });
    return member.state != MemberState::Online && !isDiverged &&
           (isLabelledSo || (targets.isHeld(index) && isSameFile(member.path, path)));
}

} // namespace

std::unique_ptr<TargetSet> MemberChanges::targetsAt(const std::vector<std::string>& paths) {
    open_.array.poll();
    return std::make_unique<TargetSet>(
        paths, Escalation::Prompt, [this](const std::string& identity) { return open_.array.heldDevice(identity); });
}

Result<Devices> MemberChanges::take(TargetSet& targets, bool force) {
    targets.fitTo(open_.array.status().geometry);
    Result<Devices> devices = targets.take(force);
    FIVEFOLD_TRY(devices);
    for (const Target& target : targets.targets()) {
        open_.registry.expect({target.path});
    }
    return open_.registry.admit(std::move(*devices));
}

std::vector<Target> MemberChanges::inspect(const std::vector<std::string>& paths) {
    const std::lock_guard lock(mutex_);
    const auto alone = lockTrialClaims();
    const std::unique_ptr<TargetSet> targets = targetsAt(paths);
    targets->fitTo(open_.array.status().geometry);
    return targets->targets();
}

Result<JobStarted> MemberChanges::replace(const ReplaceMembers& command) {
    const std::lock_guard lock(mutex_);
    open_.array.poll();
    const ArrayStatus status = open_.array.status();
    if (status.state == ArrayState::Failed && membersToRebuild(status).empty()) {
        return fail(ErrorCode::TooManyLost,
                    joinSentences(Message::tr("Too few members are left to rebuild from."), status.advice));
    }
    Result<ReplacementPlan> plan = planReplacements(command.members, status, open_.registry.entry().folder);
    FIVEFOLD_TRY(plan);
    const std::unique_ptr<TargetSet> targets = targetsAt(plan->paths);
    std::vector<Replacement*> onDrives;
    for (Replacement& replacement : plan->replacements) {
        if (!replacement.spare && isOwnIdleDrive(*targets, onDrives.size(), replacement.role, status)) {
            targets->allowInPlace(onDrives.size());
        }
        if (!replacement.spare) {
            onDrives.push_back(&replacement);
        }
    }
    const Result<Devices> devices = take(*targets, command.force);
    FIVEFOLD_TRY(devices);
    for (std::size_t index = 0; index < onDrives.size(); ++index) {
        onDrives[index]->device = (*devices)[index];
    }

    auto before = open_.recorder.ledger(&Ledger::members);
    // What the targets hold has been checked above.
    const Loss loss = command.acceptLoss ? Loss::Accept : Loss::Refuse;
    FIVEFOLD_TRY(open_.jobs.whileStopped([&] { return open_.array.replace(plan->replacements, true, loss); }));
    targets->keep();
    for (const Replacement& replacement : plan->replacements) {
        const Message source =
            replacement.device
                ? replacement.device->info().path
                : Message::tr("the spare {}",
                              std::ranges::find(status.spares, replacement.spare, &SpareStatus::id)->path);
        open_.recorder.noteReplacement(replacement.role, before[replacement.role]);
        open_.recorder.log(replacement.spare ? EventKind::Spare : EventKind::Member, Severity::Good,
                           Message::tr("{} is being replaced with {}.", replacement.role.name(), source),
                           replacement.role);
    }
    noteChange();
    return catchUp(command.limitBytesPerSecond);
}

Result<Done> MemberChanges::addSpare(const AddSpare& command) {
    const std::lock_guard lock(mutex_);
    const std::unique_ptr<TargetSet> targets = targetsAt({command.path});
    const Result<Devices> devices = take(*targets, command.force);
    FIVEFOLD_TRY(devices);
    FIVEFOLD_TRY(open_.array.addSpare(devices->front(), command.force));
    targets->keep();
    open_.recorder.log(EventKind::Spare, Severity::Good, Message::tr("{} is now a spare.", command.path));
    noteChange();
    return Done{};
}

Result<Done> MemberChanges::removeSpare(const std::string& pathOrId) {
    const std::lock_guard lock(mutex_);
    const std::vector<SpareStatus> spares = open_.array.status().spares;
    const auto spare = std::ranges::find_if(spares, [&](const SpareStatus& one) {
        return one.id == Uuid::parse(pathOrId) || (!one.path.empty() && isSameFile(one.path, pathOrId));
    });
    if (spare == spares.end()) {
        return fail(
            ErrorCode::NotFound,
            Message::tr("{} is not a spare of this array. A missing spare is named by the id that `status` shows.",
                        pathOrId));
    }
    FIVEFOLD_TRY(open_.array.removeSpare(spare->id));
    open_.recorder.log(EventKind::Spare, Severity::Good, Message::tr("{} is no longer a spare.", pathOrId));
    noteChange();
    return Done{};
}

Result<JobStarted> MemberChanges::grow(const StartGrow& command, std::function<void()> onGrown) {
    const std::lock_guard lock(mutex_);
    const Geometry geometry = open_.array.status().geometry;
    const int dataCount = geometry.dataCount();
    const int room = geometry.mostDataCount() - dataCount;
    if (command.paths.empty() || std::ssize(command.paths) > room) {
        return fail(
            ErrorCode::InvalidArgument,
            Message::join(
                {room > 0 ? Message::tr("This array can grow by 1 to {} members.", room)
                          : Message::tr("This array has all the members that it can have."),
                 geometry.isWide() || command.paths.empty()
                     ? Message()
                     : Message::tr("Only an array that was created with --field 16 can have more than {} for data.",
                                   kMaxNarrowDataCount)}));
    }
    FIVEFOLD_TRY(makeRoomForMembers(geometry.memberCount() + command.paths.size()));
    const std::shared_ptr<TargetSet> targets = targetsAt(command.paths);
    const Result<Devices> devices = take(*targets, command.force);
    FIVEFOLD_TRY(devices);
    JobRecord job{.view = {.kind = JobKind::Grow, .limitBytesPerSecond = command.limitBytesPerSecond}};
    for (int added = 1; added <= std::ssize(command.paths); ++added) {
        job.view.members.push_back(Role::data(dataCount + added));
    }
    const Growth growth = [open = open_, targets, devices = *devices,
                           onGrown = std::move(onGrown)](JobControl& control) {
        Result<bool> hasGrown = open.array.grow(devices, control, true);
        // Even a grow that failed may have left the new members in the labels.
        if (open.array.holds(devices.front()->info().identity)) {
            targets->keep();
        }
        open.registry.remember(open.array.status());
        open.volume.noteGrowth();
        onGrown();
        return hasGrown;
    };
    return open_.jobs.start(std::move(job), growth);
}

Status MemberChanges::expand() {
    const std::lock_guard lock(mutex_);
    if (open_.jobs.isRunning(JobKind::Grow)) {
        return fail(ErrorCode::Busy, Message::tr("The array is growing. Expand it once that has ended."));
    }
    open_.array.poll();
    const std::uint64_t bytesBefore = open_.array.status().geometry.volumeBytes();
    Status expanded = open_.jobs.whileStopped([&] { return open_.array.expand(); });
    // Even an expansion that failed may have reached the labels.
    noteChange();
    if (const std::uint64_t bytes = open_.volume.sizeBytes(); bytes != bytesBefore) {
        open_.recorder.log(
            EventKind::Grow, Severity::Good,
            Message::tr("The volume was expanded from {} to {}.", Message::size(bytesBefore), Message::size(bytes)));
    }
    return expanded;
}

} // namespace fivefold
