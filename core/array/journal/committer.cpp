#include "core/array/journal/committer.h"

#include "core/array/journal/carried_checksums.h"

#include <algorithm>
#include <numeric>

namespace fivefold {
namespace {

/// Bounds the memory that the changes since a checkpoint take.
constexpr std::size_t kMaxJournalledRuns = 32768;

} // namespace

Status Committer::withRoom(const WriteBatch::Room& room, const std::function<Status()>& change) {
    while (true) {
        FIVEFOLD_TRY(parts_.access.checkTakesWrites());
        {
            const auto gate = gate_.shared();
            const WriteBatch::Reservation reservation(parts_.batch, room);
            if (reservation.isGranted() && parts_.labels.isRecorded()) {
                FIVEFOLD_ASSERT(!isBatchJournalled_);
                isAllCommitted_ = false;
                return change();
            }
        }
        const auto gate = gate_.exclusive();
        FIVEFOLD_TRY(parts_.labels.record());
        // The room may only have been promised to writes that have now ended, or another may have just made some.
        if (!WriteBatch::Reservation(parts_.batch, room).isGranted()) {
            FIVEFOLD_TRY(commitOrMakeRoom());
        }
    }
}

Status Committer::alone(const std::function<Status()>& work) {
    const auto gate = gate_.exclusive();
    isAllCommitted_ = false;
    return work();
}

Status Committer::commit() {
    // A checkpoint may hold the gate for long, and a loop device passes on no read while its flush waits.
    if (isAllCommitted_ && !parts_.lostBlocks.isChanged()) {
        return {};
    }
    return alone([this] { return commitOrMakeRoom(); });
}

Status Committer::sync() {
    const auto gate = gate_.exclusive();
    FIVEFOLD_TRY(commitOrMakeRoom());
    if (!parts_.journal.isEmpty()) {
        FIVEFOLD_TRY(parts_.checkpointer.checkpoint());
    }
    FIVEFOLD_ASSERT(parts_.batch.empty());
    FIVEFOLD_ASSERT(parts_.journal.isEmpty());
    if (parts_.journal.isInUse() && parts_.membership.active()->takesWrites()) {
        parts_.labels.change([](Assembly& assembly) { assembly.label.isJournalInUse = false; });
    }
    noteChecksumGaps();
    return parts_.labels.settle();
}

/// So that the status says so in a later process too.
void Committer::noteChecksumGaps() {
    const ChecksumGaps recorded = parts_.membership.inspect([](const Assembly& all) { return all.label.checksumGaps; });
    if (const ChecksumGaps gaps = parts_.gaps.countsOr(recorded);
        gaps != recorded && parts_.access.checkTakesWrites()) {
        parts_.labels.change([&](Assembly& assembly) { assembly.label.checksumGaps = gaps; });
    }
}

Status Committer::recordAfterFlush(const std::function<void(Assembly&)>& edit, Settle settle) {
    const auto gate = gate_.exclusive();
    FIVEFOLD_ASSERT(parts_.access.checkMayRepair());
    FIVEFOLD_TRY(commitOrMakeRoom());
    FIVEFOLD_TRY(parts_.journal.isEmpty() ? parts_.labels.flushAndRecord() : parts_.checkpointer.checkpoint());
    parts_.labels.change(edit);
    return settle == Settle::Yes ? parts_.labels.settle() : parts_.labels.record();
}

Status Committer::recoverOrphans(Stamp changedFrom) {
    const auto gate = gate_.exclusive();
    parts_.checksums.recoverOrphansFrom(changedFrom);
    FIVEFOLD_TRY(commitOrMakeRoom());
    return parts_.checkpointer.checkpoint();
}

Status Committer::append(const JournalHeader& header) {
    FIVEFOLD_TRY(parts_.journal.append(header, parts_.batch,
                                       packCarriedChecksums(parts_.geometry, header, parts_.batch, parts_.checksums)));
    parts_.map.noteJournalled(header.changes);
    parts_.checksums.noteJournalledTrims(
        std::ranges::count(header.changes, StripeChange::Trimmed, &StripeChanges::Run::value));
    return {};
}

Status Committer::commitOrMakeRoom() {
    Status status = commitBatch();
    if (lacksSpace(status) && !areBatchTrimsJournalled_) {
        std::vector<StripeChanges::Run> trims = parts_.batch.changes();
        std::erase_if(trims, [](const StripeChanges::Run& run) { return run.value != StripeChange::Trimmed; });
        FIVEFOLD_TRY(trims.empty() || isBatchJournalled_ ? Status() : journalTrims(trims));
        areBatchTrimsJournalled_ = true;
        parts_.checkpointer.freeTrimmedSpace();
        status = commitBatch();
    }
    FIVEFOLD_TRY(status);
    // The list is not journalled, so a flushed overwrite of a lost block needs a checkpoint to last.
    FIVEFOLD_TRY(parts_.lostBlocks.isChanged() ? parts_.checkpointer.checkpoint() : Status());
    isAllCommitted_ = true;
    return {};
}

Status Committer::commitBatch() {
    FIVEFOLD_ASSERT(gate_.isHeldAlone());
    if (parts_.batch.empty()) {
        return {};
    }
    FIVEFOLD_ASSERT(parts_.access.checkMayRepair());
    parts_.batch.seal();
    FIVEFOLD_TRY(parts_.labels.record());
    if (!isBatchJournalled_) {
        FIVEFOLD_TRY(journalBatch());
        isBatchJournalled_ = true;
    }
    FIVEFOLD_TRY(writeBatchInPlace());
    updateLostList();
    parts_.batch.clear();
    isBatchJournalled_ = areBatchTrimsJournalled_ = false;
    parts_.space.take();
    return {};
}

Status Committer::trimAhead(Range stripes) {
    FIVEFOLD_ASSERT(gate_.isHeldAlone());
    // A mark can split one run of changes in two, besides adding its own.
    if (parts_.batch.changeCount() + 2 > kMaxTransactionChanges) {
        return fail(ErrorCode::NoSpace,
                    Message::tr("There is no space for the writes that wait, nor for another trim."));
    }
    FIVEFOLD_TRY(journalTrims({{stripes, StripeChange::Trimmed}}));
    parts_.map.mark(stripes, StripeChange::Trimmed);
    parts_.batch.mark(stripes, StripeChange::Trimmed);
    parts_.checkpointer.freeTrimmedSpace();
    return {};
}

/// A transaction with no blocks, which fits in the reserve. It takes the place of any record that was cut short.
Status Committer::journalTrims(const std::vector<StripeChanges::Run>& trims) {
    parts_.space.release();
    FIVEFOLD_TRY(parts_.journal.begin());
    const JournalHeader header{.changes = trims};
    if (!parts_.journal.hasRoomFor(header)) {
        // Until the batch is in place, a checkpoint would drop the only whole copy of its blocks.
        FIVEFOLD_TRY(isBatchJournalled_
                         ? fail(ErrorCode::NoSpace,
                                Message::tr("There is no space for the writes that wait, nor for another trim."))
                         : parts_.checkpointer.checkpoint());
    }
    FIVEFOLD_TRY(append(header));
    parts_.lostBlocks.forgetTrimmed(trims);
    return {};
}

bool Committer::isTrimmed(const WriteBatch::Entry& entry) const {
    return parts_.batch.trims(entry.block / parts_.geometry.blocksPerChunk());
}

bool Committer::hasUnflushedWrites() const {
    return !parts_.batch.empty() && !isBatchJournalled_;
}

Status Committer::journalBatch() {
    FIVEFOLD_ASSERT(!isBatchJournalled_);
    JournalHeader header{.changes = parts_.batch.changes()};
    std::size_t newlyLost = 0;
    for (const WriteBatch::Entry& entry : parts_.batch.entries()) {
        if (parts_.safeguards.journal) {
            header.blocks.push_back(entry.block);
        }
        if (entry.lostData.empty() || isTrimmed(entry)) {
            continue;
        }
        // Fresh parity will make these look sound, so they must be listed before it can reach a member.
        parts_.lostBlocks.change(entry.block, [&](BlockLoss& loss) {
            newlyLost += loss.data.empty() ? 1 : 0;
            loss.data |= entry.lostData;
        });
    }
    if (newlyLost > 0) {
        parts_.monitor.notice(NoticeKind::BlocksLost, std::nullopt,
                              Message::tr("Parts of uncorrectable blocks were overwritten ({} in all). The rest of "
                                          "each is on the list of lost blocks.",
                                          newlyLost));
    }
    listCarriedChecksums(parts_.batch, header);
    FIVEFOLD_TRY(parts_.journal.begin());
    if (parts_.lostBlocks.isChanged() || parts_.checksums.wantsCheckpoint() || !parts_.journal.hasRoomFor(header) ||
        parts_.map.journalledRuns() > kMaxJournalledRuns) {
        FIVEFOLD_TRY(parts_.checkpointer.checkpoint());
    } else if (parts_.batch.hasFirstWrites()) {
        FIVEFOLD_TRY(parts_.labels.flushAndRecord());
    }
    FIVEFOLD_TRY(append(header));
    parts_.checksums.noteAllJournalled();
    for (std::size_t slot = 0; slot < parts_.batch.entries().size() && parts_.geometry.hasChecksums; ++slot) {
        parts_.checksums.noteJournalled(parts_.batch.entries()[slot].block, parts_.batch.treeChecksums(slot));
    }
    return {};
}

Status Committer::writeBatchInPlace() {
    // A block that is torn in place can be completed only from the journal.
    FIVEFOLD_ASSERT(isBatchJournalled_);
    FIVEFOLD_ASSERT(!parts_.journal.isEmpty());
    const std::vector<WriteBatch::Entry>& entries = parts_.batch.entries();
    const ActiveSetPtr active = parts_.membership.active();
    // In order of place, to spare a disk's heads.
    std::vector<std::size_t> slots(entries.size());
    std::iota(slots.begin(), slots.end(), 0);
    std::erase_if(slots, [&](std::size_t slot) { return isTrimmed(entries[slot]); });
    std::ranges::sort(slots, {}, [&](std::size_t slot) { return entries[slot].block; });
    Transfers writes;
    for (const ActiveMember& member : active->members) {
        for (const std::size_t slot : slots) {
            // A rebuild passes over blocks that are in the batch, so its target gets all of them from here.
            if (member.isAttached && (entries[slot].changed.has(member.role) || !member.backlog.empty())) {
                writes.write(member, parts_.layout.offsetOf(entries[slot].block),
                             parts_.batch.buffer().share(member.index, slot));
            }
        }
    }
    FIVEFOLD_TRY(parts_.io.require(writes));
    return parts_.safeguards.journal ? parts_.labels.record() : parts_.labels.flushAndRecord();
}

void Committer::updateLostList() {
    for (const WriteBatch::Entry& entry : parts_.batch.entries()) {
        parts_.lostBlocks.change(entry.block,
                                 [&](BlockLoss& loss) { loss = {entry.lostData, loss.unrebuilt - entry.changed}; });
    }
    parts_.lostBlocks.forgetTrimmed(parts_.batch.changes());
}

} // namespace fivefold
