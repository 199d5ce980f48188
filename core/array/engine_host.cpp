#include "core/array/engine_host.h"

#include "core/array/members/assemble.h"

#include <fmt/format.h>

#include <set>

namespace fivefold {
namespace {

/// An overwritten start or end of a member reaches no further into the map. A scrub mends the rest.
constexpr std::uint64_t kStripesMendedAtOpen = 128 * kStripesPerLeaf;

constexpr std::string_view kLateWrite = "A write to {} timed out, and may still reach it.";

Devices withoutRepeats(Devices devices) {
    std::set<std::string> identities;
    std::erase_if(devices, [&](const DevicePtr& device) { return !identities.insert(device->info().identity).second; });
    return devices;
}

} // namespace

EngineHost::EngineHost(Environment environment, bool isReadOnly)
    : environment_(std::move(environment)), isReadOnly_(isReadOnly),
      runner_(environment_.ioTimeout, environment_.threadCount, [this] { return environment_.clock->elapsed(); }),
      monitor_(environment_) {}

std::shared_ptr<Engine> EngineHost::engine() const {
    const std::scoped_lock held(pointerMutex_);
    return engine_;
}

void EngineHost::adopt(Assembly assembly) {
    auto engine = std::make_shared<Engine>(std::move(assembly), environment_, runner_, monitor_, isReadOnly_);
    if (engine_ && engine_->committer.hasUnflushedWrites()) {
        ++writeLossCount_;
    }
    hasServed_ |= engine->membership.roster()->survives;
    const std::scoped_lock held(pointerMutex_);
    engine_.swap(engine);
}

Status EngineHost::assembleFrom(const Devices& devices, const OpenOptions& options) {
    const std::optional<Assembly> serving = hasServed_ ? std::optional(engine_->membership.copy()) : std::nullopt;
    std::set<Uuid> stayed;
    for (const RosterPtr roster = engine_ ? engine_->membership.roster() : std::make_shared<Roster>();
         const Seat& seat : roster->seats) {
        stayed.insert(seat.id);
    }
    Result<Assembly> assembly = assemble(examine(withoutRepeats(devices)), options, serving ? &*serving : nullptr);
    FIVEFOLD_TRY(assembly);
    adopt(std::move(*assembly));
    checkSpace();
    if (!engine_->checkWritable() || !engine_->membership.roster()->takesWrites()) {
        if (!engine_->replay.empty() && engine_->membership.roster()->survives) {
            engine_->setHeldBlocks(engine_->replay.findLostBlocks(*engine_->slices.borrow()));
        }
        return {};
    }
    // An array that cannot be recovered or mended now still reads, and says why it takes no writes.
    if (recoverJournal() && failFlappers(stayed)) {
        std::ignore = mendLabels();
    }
    return options.trustedPath.empty() ? Status() : prepareForChange();
}

std::vector<FoundLabel> EngineHost::examine(const Devices& devices) {
    std::vector<FoundLabel> found = findLabels(runner_, devices);
    for (FoundLabel& each : found) {
        const DeviceInfo& info = each.device->info();
        if (!environment_.safeguards.checkPlacement) {
            each.doubt.reset();
        }
        // It would roll back whatever was written there since, and that could be a label or the journal.
        if (each.label && environment_.safeguards.awaitLateWrites &&
            monitor_.health().awaitsLateWrite(each.label->memberId, info.identity)) {
            each.doubt = Doubt{Obstacle::LateWrite, fmt::format(kLateWrite, info.path)};
        }
    }
    return found;
}

Status EngineHost::checkNoLateWrite(const Devices& devices) {
    for (const DevicePtr& device : devices) {
        if (monitor_.health().awaitsLateWrite({}, device->info().identity)) {
            return fail(ErrorCode::Busy, fmt::format(kLateWrite, device->info().path));
        }
    }
    return {};
}

/// A member that keeps dropping out costs a stall and a catch-up each time, so it is failed as it returns.
Status EngineHost::failFlappers(const std::set<Uuid>& stayed) {
    // More than this share a cable or a controller, and new drives would not help.
    constexpr int kMostFlappersFailed = 2;
    const RosterPtr roster = engine_->membership.roster();
    const auto isFlapping = [&](const Seat& seat) { return monitor_.health().isFlapping(seat.id); };
    if (std::ranges::count_if(roster->seats, isFlapping) > kMostFlappersFailed) {
        return {};
    }
    for (const Seat& seat : roster->seats) {
        if (!stayed.contains(seat.id) && isFlapping(seat) &&
            monitor_.canSpare(engine_->membership.roster()->lost | RoleSet({seat.role}))) {
            engine_->membership.reportFault(seat.id, Fault::Failed, monitor_.health().complaintAbout(seat.id));
            engine_->labels.change([&](Assembly& assembly) {
                std::ranges::find(assembly.label.members, seat.id, &MemberRecord::id)->isFailed = true;
            });
            FIVEFOLD_TRY(engine_->labels.record());
        }
    }
    return {};
}

void EngineHost::checkSpace() {
    for (const RosterPtr roster = engine()->membership.roster(); const Seat& seat : roster->seats) {
        monitor_.health().checkSpace(seat.id, *seat.device);
    }
}

void EngineHost::poll() {
    const std::shared_ptr<Engine> current = engine();
    const auto presences = current->membership.inspect([](const Assembly& assembly) { return assembly.presences; });
    for (const auto& [id, presence] : presences) {
        if (presence.device && !presence.device->isPresent()) {
            current->membership.reportFault(id, Fault::Gone, fmt::format("{} was removed.", presence.path));
        }
    }
    checkSpace();
    if (current->writeProtected.empty()) {
        return;
    }
    RoleSet stillProtected;
    for (const RosterPtr roster = current->membership.roster(); const Seat& seat : roster->seats) {
        if (seat.device->isWriteProtected()) {
            stillProtected.add(seat.role);
        }
    }
    if (stillProtected != current->writeProtected) {
        std::ignore = exclusive([&] { return reassemble({}); }); // The engine that there was keeps the reason.
    }
}

Status EngineHost::reassemble(const Devices& more, const std::string& trustedPath) {
    // What a failed sync leaves in the journal, the new engine recovers. Writes that only wait for room are worth more.
    if (const Status synced = engine_->checkMayRepair() ? engine_->committer.sync() : Status();
        !synced && synced.error().code == ErrorCode::NoSpace && engine_->committer.hasUnflushedWrites()) {
        return synced;
    }
    Devices devices = engine_->membership.devices();
    std::erase_if(devices, [](const DevicePtr& device) { return !device->isPresent(); });
    devices.insert(devices.end(), more.begin(), more.end());
    const Uuid uuid = engine_->membership.inspect([](const Assembly& assembly) { return assembly.label.arrayUuid; });
    return assembleFrom(devices, {.uuid = uuid, .readOnly = isReadOnly_, .trustedPath = trustedPath});
}

Status EngineHost::prepareForChange(Loss loss) {
    FIVEFOLD_TRY(engine_->checkWritable());
    // Writing the absent members off would cost the stripes that have changed since the last checkpoint.
    if (const RosterPtr roster = engine_->membership.roster();
        !roster->survives && loss == Loss::Refuse && engine_->map.lastChange() == kRecentStamp) {
        return roster->tooManyLost();
    }
    FIVEFOLD_TRY(recoverJournal(FifthLoss::Accept, loss));
    FIVEFOLD_TRY(engine_->labels.record(FifthLoss::Accept));
    return engine_->committer.sync();
}

Status EngineHost::prepareToRemove(const RoleSet& roles, Loss loss) {
    Status status = prepareForChange(loss);
    while (!status && status.error().code == ErrorCode::NoSpace && status.error().member &&
           roles.has(*status.error().member)) {
        const RosterPtr roster = engine_->membership.roster();
        const Role full = *status.error().member;
        if ((roster->lost | RoleSet({full})).size() > kCorrectionBudget ||
            std::ranges::count(roster->seats, full, &Seat::role) == 0) {
            break;
        }
        // Its replacement, if it has one, goes first: the old member may have the room.
        const Seat& seat = *std::ranges::find(roster->seats.rbegin(), roster->seats.rend(), full, &Seat::role);
        engine_->membership.reportFault(seat.id, Fault::Failed, status.error().message);
        status = prepareForChange(loss);
    }
    return status;
}

void EngineHost::awaitAnswers(const Devices& devices) {
    std::ignore = findLabels(runner_, devices);
}

void EngineHost::resumeRecovery() {
    if (const Status status = engine()->checkMayRepair(); !status && status.error().code == ErrorCode::NoSpace) {
        std::ignore = exclusive([&] { return recoverJournal(); }); // The engine keeps the reason.
    }
}

Status EngineHost::recoverJournal(FifthLoss fifthLoss, Loss loss) {
    Engine& engine = *engine_;
    if (engine.checkMayRepair()) {
        return {};
    }
    const std::vector<std::uint64_t> lost = engine.replay.findLostBlocks(*engine.slices.borrow());
    Status status;
    if (!lost.empty() && engine.membership.roster()->isAnyAbsent && loss == Loss::Refuse) {
        status =
            fail(ErrorCode::ReadOnly,
                 fmt::format(
                     "After a crash, blocks cannot be recovered from the members that are present ({} in all). Bring "
                     "the others back, or replace them and accept the loss (--accept-loss).",
                     lost.size()));
    } else {
        status = engine.committer.recover(lost, fifthLoss);
    }
    // Until it is recovered, the array takes no trims that could make room.
    if (!status && status.error().code == ErrorCode::NoSpace) {
        engine.space.release();
        status = engine.committer.recover(lost, fifthLoss);
    }
    engine.setHeldBlocks(status ? std::vector<std::uint64_t>() : lost);
    engine.setRecoveryHold(status ? std::nullopt : std::optional(status.error()));
    return status;
}

Status EngineHost::mendLabels() {
    RoleSet damaged;
    bool isAnyBehind = false;
    bool isAnyReadmitted = false;
    int upToDateCount = 0;
    engine_->membership.inspect([&](const Assembly& assembly) {
        for (const MemberRecord& record : assembly.label.members) {
            if (record.isAttached && assembly.isUsable(record)) {
                const Presence& presence = *assembly.presenceOf(record);
                (record.leftIn.empty() ? isAnyBehind : isAnyReadmitted) |= presence.isLabelBehind;
                upToDateCount += presence.isLabelBehind ? 0 : 1;
                if (presence.isLabelDamaged) {
                    damaged.add(record.role());
                }
            }
        }
    });
    if (damaged.empty()) {
        // What the array reports must not rest on a label that only a few members have. One that was just readmitted
        // can wait for the next write, unless the few with the label could all be lost and leave it to start a rival
        // history.
        const bool needsLabel = isAnyBehind || (isAnyReadmitted && upToDateCount <= kCorrectionBudget);
        return needsLabel ? engine_->labels.record() : Status();
    }
    FIVEFOLD_TRY(engine_->map.mend({0, kStripesMendedAtOpen}));
    engine_->lostBlocks.markForRewrite();
    FIVEFOLD_TRY(engine_->committer.recordAfterFlush([](Assembly&) {}));
    monitor_.notice(NoticeKind::MetadataMended, std::nullopt,
                    fmt::format("A copy of the label was damaged on {}, and has been mended.", damaged.names()));
    return {};
}

} // namespace fivefold
