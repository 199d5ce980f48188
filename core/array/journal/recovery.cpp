#include "core/array/journal/recovery.h"

namespace fivefold {

Recovery::Recovery(const Parts& parts, const std::function<std::uint64_t()>& freshJournalId) : parts_(parts) {
    if (parts_.replay.empty()) {
        // An absent member may hold a first transaction that nobody else got. It must never count.
        const std::uint64_t journalId = freshJournalId();
        parts_.membership.edit([&](Assembly& edited) { edited.label.journalId = edited.landed.journalId = journalId; });
    } else {
        FIVEFOLD_ASSERT(parts_.journal.isInUse());
        const std::vector<StripeChanges::Run> changes = parts_.replay.changes();
        for (const auto& [stripes, change] : changes) {
            parts_.map.mark(stripes, change);
        }
        parts_.map.noteJournalled(changes);
        parts_.replay.noteCarriedChecksums(parts_.checksums);
    }
    // Even a journal that looks empty is recovered, so that what is read now stays so when absent members return.
    if (parts_.journal.isInUse()) {
        parts_.access.setRecoveryHold(
            Error{ErrorCode::ReadOnly, Message::tr("The array's journal has not been recovered yet.")});
    }
}

Status Recovery::recover(FifthLoss fifthLoss, Loss loss) {
    FIVEFOLD_ASSERT(parts_.access.checkWritable());
    if (parts_.access.checkMayRepair()) {
        FIVEFOLD_ASSERT(parts_.replay.empty());
        return {};
    }
    FIVEFOLD_ASSERT(parts_.journal.isEmpty());
    const std::vector<UndecodableBlocks> lost = parts_.replay.findLostBlocks(*parts_.slices.borrow());
    Status status;
    if (!lost.empty() && parts_.membership.active()->isAnyAbsent && loss == Loss::Refuse) {
        status = fail(ErrorCode::ReadOnly,
                      Message::tr("After a crash, blocks cannot be recovered from the members that are present ({} in "
                                  "all). Bring the others back, or replace them and accept the loss (--accept-loss).",
                                  lost.size()));
    } else {
        status = replayInPlace(lost, fifthLoss);
    }
    // Until it is recovered, the array takes no trims that could make room.
    if (lacksSpace(status)) {
        parts_.space.release();
        status = replayInPlace(lost, fifthLoss);
    }
    setHeldBlocks(status ? std::vector<UndecodableBlocks>() : lost);
    parts_.access.setRecoveryHold(status ? std::nullopt : std::optional(status.error()));
    return status;
}

Status Recovery::replayInPlace(std::vector<UndecodableBlocks> lostBlocks, FifthLoss fifthLoss) {
    FIVEFOLD_TRY(parts_.labels.record(fifthLoss));
    if (parts_.replay.empty()) {
        return parts_.committer.sync();
    }
    const std::size_t lostCount = lostBlocks.size();
    {
        const SlicePool::Loan scratch = parts_.slices.borrow();
        FIVEFOLD_TRY(parts_.replay.completeLastTransaction(*scratch));
        FIVEFOLD_TRY(parts_.labels.flushAndRecord());
        FIVEFOLD_TRY(parts_.replay.writeInPlace(*scratch, parts_.checksums, lostBlocks));
    }
    for (const UndecodableBlocks& lost : lostBlocks) {
        parts_.lostBlocks.change(lost.blocks.begin, [&](BlockLoss& loss) {
            loss.data |= RoleSet::allData(parts_.geometry.dataCount()) - RoleSet(lost.verified);
        });
    }
    parts_.lostBlocks.forgetTrimmed(parts_.replay.changes());
    FIVEFOLD_TRY(parts_.checkpointer.checkpoint());

    parts_.monitor.notice(
        NoticeKind::JournalRecovered, std::nullopt,
        Message::tr("The array was not shut down cleanly. Transactions recovered from its journal: {}.",
                    parts_.replay.transactionCount()));
    if (!lostBlocks.empty()) {
        parts_.monitor.notice(
            NoticeKind::BlocksLost, std::nullopt,
            Message::tr("Too few members had an intact journal record of some blocks ({} in all), which are now lost.",
                        std::max<std::size_t>(lostCount, 1)));
    }
    parts_.replay.clear();
    return parts_.committer.sync();
}

void Recovery::findHeldBlocks() {
    if (!parts_.replay.empty() && parts_.membership.active()->survives) {
        setHeldBlocks(parts_.replay.findLostBlocks(*parts_.slices.borrow()));
    }
}

void Recovery::setHeldBlocks(std::vector<UndecodableBlocks> blocks) {
    const std::scoped_lock held(mutex_);
    heldBlocks_ = std::move(blocks);
}

std::vector<UndecodableBlocks> Recovery::heldBlocks() const {
    const std::scoped_lock held(mutex_);
    return heldBlocks_;
}

} // namespace fivefold
