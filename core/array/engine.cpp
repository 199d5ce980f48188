#include "core/array/engine.h"

namespace fivefold {

Engine::Engine(Assembly assembly, const Environment& environmentIn, IoRunner& runner, Monitor& monitorIn,
               bool isReadOnlyIn)
    : environment(environmentIn), monitor(monitorIn), workers(runner.workers()), geometry(assembly.label.geometry),
      layout(geometry), dataCount(geometry.dataCount()), isReadOnly(isReadOnlyIn),
      hasUnknownFeatures(assembly.label.readOnlyFeatures != 0), writeProtected(assembly.writeProtected),
      membership(std::move(assembly), monitor), io(runner, membership, monitor, environment.safeguards.checkPlacement),
      labels(membership, io, environment.random), store(layout, membership, io), space(geometry, membership, io),
      map(layout, store, monitor, membership.copy().label.mapRoot),
      lostBlocks(geometry, layout, store, monitor, membership.copy().label.lostList), batch(geometry),
      replay(geometry, layout, membership, io), slices(geometry, *membership.roster()), committer(*this) {
    if (replay.empty()) {
        // An absent member may hold a first transaction that nobody else got. It must never count.
        const std::uint64_t journalId = environment.random();
        membership.edit([&](Assembly& edited) { edited.label.journalId = edited.landed.journalId = journalId; });
    } else {
        const std::vector<StripeChanges::Run> changes = replay.changes();
        for (const auto& [stripes, change] : changes) {
            map.mark(stripes, change);
        }
        map.noteJournalled(changes);
    }
    // Even a journal that looks empty is recovered, so that what is read now stays so when absent members return.
    if (committer.isJournalInUse()) {
        setRecoveryHold(Error{ErrorCode::ReadOnly, "The array's journal has not been recovered yet."});
    }
    readmitCurrentMembers();
}

std::optional<Error> Engine::whyReadOnly() const {
    if (const RosterPtr roster = membership.roster(); !roster->takesWrites()) {
        return roster->tooManyLost().error();
    }
    const Status status = checkMayRepair();
    return status ? std::nullopt : std::optional(status.error());
}

Status Engine::checkWritable() const {
    if (isReadOnly) {
        return fail(ErrorCode::ReadOnly, "The array was opened read-only.");
    }
    if (hasUnknownFeatures) {
        return fail(ErrorCode::ReadOnly, "The array uses features of a newer Fivefold, so this one can only read it.");
    }
    if (!writeProtected.empty()) {
        return fail(ErrorCode::ReadOnly, "The array is read-only while these members are write-protected, or may not "
                                         "be written by this user: " +
                                             writeProtected.names() + ".");
    }
    return {};
}

Status Engine::checkMayRepair() const {
    FIVEFOLD_TRY(checkWritable());
    const std::scoped_lock held(holdMutex_);
    return recoveryHold_ ? Status(std::unexpected(*recoveryHold_)) : Status();
}

void Engine::setRecoveryHold(std::optional<Error> reason) {
    const std::scoped_lock held(holdMutex_);
    recoveryHold_ = std::move(reason);
}

void Engine::readmitCurrentMembers() {
    const auto isCurrent = [&, lastChange = map.lastChange()](const Assembly& assembly, const MemberRecord& record) {
        // One that is to be rebuilt in full has a predecessor to retire, which only a rebuild does.
        return !record.isAttached && assembly.isUsable(record) && record.backlog.missedFrom > kFirstStamp &&
               lastChange < record.backlog.missedFrom;
    };
    const bool isAnyCurrent = membership.inspect([&](const Assembly& assembly) {
        return std::ranges::any_of(assembly.label.members,
                                   [&](const auto& record) { return isCurrent(assembly, record); });
    });
    if (!isAnyCurrent) {
        return;
    }
    labels.attachQuietly([&](Assembly& assembly) {
        for (MemberRecord& record : assembly.label.members) {
            if (isCurrent(assembly, record)) {
                record.isAttached = true;
                record.backlog = {};
            }
        }
    });
}

void Engine::setHeldBlocks(std::vector<std::uint64_t> blocks) {
    const std::scoped_lock held(holdMutex_);
    heldBlocks_ = std::move(blocks);
}

std::vector<std::uint64_t> Engine::heldBlocks() const {
    const std::scoped_lock held(holdMutex_);
    return heldBlocks_;
}

void Engine::forgetLossesIn(const std::vector<StripeChanges::Run>& changes) {
    for (const auto& [stripes, change] : changes) {
        if (change == StripeChange::Trimmed) {
            lostBlocks.forget(geometry.blocksOf(stripes));
        }
    }
}

} // namespace fivefold
