#include "core/array/engine_host.h"

#include "core/array/members/assemble.h"

#include <fmt/format.h>

#include <set>

namespace fivefold {
namespace {

/// An overwritten start or end of a member reaches no further into the map. A scrub mends the rest.
constexpr std::uint64_t kStripesMendedAtOpen = 128 * kStripesPerLeaf;

Devices withoutRepeats(Devices devices) {
    std::set<std::string> identities;
    std::erase_if(devices, [&](const DevicePtr& device) { return !identities.insert(device->info().identity).second; });
    return devices;
}

} // namespace

EngineHost::EngineHost(Environment environment, bool isReadOnly)
    : environment_(std::move(environment)), isReadOnly_(isReadOnly),
      runner_(environment_.ioTimeout, environment_.threadCount), monitor_(environment_.observer) {}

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
    Result<Assembly> assembly =
        assemble(findLabels(runner_, withoutRepeats(devices)), options, serving ? &*serving : nullptr);
    FIVEFOLD_TRY(assembly);
    adopt(std::move(*assembly));
    if (isReadOnly_ || engine_->hasUnknownFeatures || !engine_->membership.roster()->takesWrites()) {
        return {};
    }
    // An array that cannot be recovered or mended now still reads, and says why it takes no writes.
    if (recoverJournal()) {
        std::ignore = mendLabels();
    }
    return options.trustedPath.empty() ? Status() : prepareForChange();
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
    return assembleFrom(devices, {.uuid = uuid, .trustedPath = trustedPath});
}

Status EngineHost::prepareForChange(Loss loss) {
    if (isReadOnly_ || engine_->hasUnknownFeatures) {
        return engine_->checkMayRepair();
    }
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
    engine.heldBlocks = status ? 0 : lost.size();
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
