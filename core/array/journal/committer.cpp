#include "core/array/journal/committer.h"

#include "core/array/engine.h"

#include <fmt/format.h>

#include <numeric>

namespace fivefold {
namespace {

/// Bounds the memory that the changes since a checkpoint take.
constexpr std::size_t kMaxJournalledRuns = 32768;

bool lacksSpace(const Status& status) {
    return !status && status.error().code == ErrorCode::NoSpace;
}

} // namespace

Status Committer::commit() {
    Status status = commitBatch();
    if (lacksSpace(status) && !areBatchTrimsJournalled_) {
        std::vector<StripeChanges::Run> trims = engine_.batch.changes();
        std::erase_if(trims, [](const StripeChanges::Run& run) { return run.value != StripeChange::Trimmed; });
        FIVEFOLD_TRY(trims.empty() || isBatchJournalled_ ? Status() : journalTrims(trims));
        areBatchTrimsJournalled_ = true;
        freeTrimmedSpace();
        status = commitBatch();
    }
    FIVEFOLD_TRY(status);
    // The list is not journalled, so a flushed overwrite of a lost block needs a checkpoint to last.
    return engine_.lostBlocks.isChanged() ? checkpoint() : Status();
}

Status Committer::commitBatch() {
    if (engine_.batch.empty()) {
        return {};
    }
    engine_.batch.seal();
    FIVEFOLD_TRY(engine_.labels.record());
    if (!isBatchJournalled_) {
        FIVEFOLD_TRY(journalBatch());
        isBatchJournalled_ = true;
    }
    FIVEFOLD_TRY(writeBatchInPlace());
    updateLostList();
    engine_.batch.clear();
    isBatchJournalled_ = areBatchTrimsJournalled_ = false;
    engine_.space.take();
    return {};
}

Status Committer::trimAhead(Range stripes) {
    // A mark can split one run of changes in two, besides adding its own.
    if (engine_.batch.changes().size() + 2 > kMaxTransactionChanges) {
        return fail(ErrorCode::NoSpace, "There is no space for the writes that wait, nor for another trim.");
    }
    FIVEFOLD_TRY(journalTrims({{stripes, StripeChange::Trimmed}}));
    engine_.map.mark(stripes, StripeChange::Trimmed);
    engine_.batch.mark(stripes, StripeChange::Trimmed);
    freeTrimmedSpace();
    return {};
}

/// A transaction with no blocks, which fits in the reserve. It takes the place of any record that was cut short.
Status Committer::journalTrims(const std::vector<StripeChanges::Run>& trims) {
    engine_.space.release();
    FIVEFOLD_TRY(beginJournal());
    const JournalHeader header{.changes = trims};
    if (nextJournalBlock_ + header.recordBlocks() > engine_.geometry.journalBlocks) {
        // Until the batch is in place, a checkpoint would drop the only whole copy of its blocks.
        FIVEFOLD_TRY(isBatchJournalled_
                         ? fail(ErrorCode::NoSpace, "There is no space for the writes that wait, nor for another trim.")
                         : checkpoint());
    }
    FIVEFOLD_TRY(appendTransaction(header));
    engine_.forgetLossesIn(trims);
    return {};
}

/// Once a trim is in the journal, no recovery reads its stripes, so their space need not wait for the checkpoint.
void Committer::freeTrimmedSpace() {
    const std::vector<Range> trims = engine_.map.journalledTrims();
    for (const Range stripes : trims) {
        engine_.space.discard(stripes, SpaceReserve::Urgency::OutOfSpace);
    }
    if (!trims.empty()) {
        engine_.io.flushAttached();
    }
}

Status Committer::beginJournal() {
    if (!isJournalInUse()) {
        engine_.labels.change([](Assembly& assembly) { assembly.label.isJournalInUse = true; });
    }
    return engine_.labels.record();
}

Status Committer::appendTransaction(const JournalHeader& header) {
    FIVEFOLD_TRY(writeRecords(header));
    FIVEFOLD_TRY(flushAndRecord());
    engine_.map.noteJournalled(header.changes);
    nextJournalBlock_ += header.recordBlocks();
    ++nextTransaction_;
    return {};
}

bool Committer::isTrimmed(const WriteBatch::Entry& entry) const {
    return engine_.batch.trims(entry.block / engine_.geometry.blocksPerChunk());
}

Status Committer::sync() {
    FIVEFOLD_TRY(commit());
    if (nextJournalBlock_ > 0) {
        FIVEFOLD_TRY(checkpoint());
    }
    if (isJournalInUse() && engine_.membership.roster()->takesWrites()) {
        engine_.labels.change([](Assembly& assembly) { assembly.label.isJournalInUse = false; });
    }
    return engine_.labels.settle();
}

Status Committer::recordAfterFlush(const std::function<void(Assembly&)>& edit) {
    FIVEFOLD_TRY(commit());
    FIVEFOLD_TRY(nextJournalBlock_ > 0 ? checkpoint() : flushAndRecord());
    engine_.labels.change(edit);
    return engine_.labels.record();
}

bool Committer::hasUnflushedWrites() const {
    return !engine_.batch.empty() && !isBatchJournalled_;
}

bool Committer::isJournalInUse() const {
    return engine_.membership.inspect([](const Assembly& assembly) { return assembly.label.isJournalInUse; });
}

Status Committer::flushAndRecord() {
    engine_.io.flushAttached();
    return engine_.labels.record();
}

Status Committer::journalBatch() {
    JournalHeader header{.changes = engine_.batch.changes()};
    std::size_t newlyLost = 0;
    for (const WriteBatch::Entry& entry : engine_.batch.entries()) {
        if (engine_.environment.safeguards.journal) {
            header.blocks.push_back(entry.block);
        }
        if (entry.lostData.empty() || isTrimmed(entry)) {
            continue;
        }
        // Fresh parity will make these look sound, so they must be listed before it can reach a member.
        engine_.lostBlocks.change(entry.block, [&](BlockLoss& loss) {
            newlyLost += loss.data.empty() ? 1 : 0;
            loss.data |= entry.lostData;
        });
    }
    if (newlyLost > 0) {
        engine_.monitor.notice(NoticeKind::BlocksLost, std::nullopt,
                               fmt::format("Parts of uncorrectable blocks were overwritten ({} in all). The rest of "
                                           "each is on the list of lost blocks.",
                                           newlyLost));
    }
    FIVEFOLD_TRY(beginJournal());
    const std::uint64_t recordBlocks = header.recordBlocks();
    if (engine_.lostBlocks.isChanged() || nextJournalBlock_ + recordBlocks > engine_.geometry.journalBlocks ||
        engine_.map.journalledRuns() > kMaxJournalledRuns) {
        FIVEFOLD_TRY(checkpoint());
    } else if (engine_.batch.hasFirstWrites()) {
        FIVEFOLD_TRY(flushAndRecord());
    }
    return appendTransaction(header);
}

Status Committer::writeRecords(JournalHeader header) {
    header.journalId = engine_.membership.inspect([](const Assembly& assembly) { return assembly.label.journalId; });
    header.number = nextTransaction_;
    const std::uint64_t offset = engine_.layout.journalOffset() + nextJournalBlock_ * kBlockSize;
    const BlockBuffer& buffer = engine_.batch.buffer();
    const RosterPtr roster = engine_.membership.roster();
    std::vector<AlignedBuffer> encoded;
    Transfers writes;
    for (const Seat& seat : roster->seats) {
        if (!seat.isAttached) {
            continue;
        }
        header.role = seat.role;
        const auto checksums = engine_.batch.checksums(seat.index).first(header.blocks.size());
        header.checksums.assign(checksums.begin(), checksums.end());
        const ConstBytes head = encoded.emplace_back(encodeJournalHeader(header)).bytes();
        writes.write(seat, offset, head);
        if (!header.blocks.empty()) {
            writes.write(seat, offset + head.size(), buffer.share(seat.index, 0, header.blocks.size()));
        }
    }
    return engine_.io.require(writes);
}

Status Committer::writeBatchInPlace() {
    const std::vector<WriteBatch::Entry>& entries = engine_.batch.entries();
    const RosterPtr roster = engine_.membership.roster();
    // In order of place, to spare a disk's heads.
    std::vector<std::size_t> slots(entries.size());
    std::iota(slots.begin(), slots.end(), 0);
    std::erase_if(slots, [&](std::size_t slot) { return isTrimmed(entries[slot]); });
    std::ranges::sort(slots, {}, [&](std::size_t slot) { return entries[slot].block; });
    Transfers writes;
    for (const Seat& seat : roster->seats) {
        for (const std::size_t slot : slots) {
            // A rebuild passes over blocks that are in the batch, so its target gets all of them from here.
            if (seat.isAttached && (entries[slot].changed.has(seat.role) || !seat.backlog.empty())) {
                writes.write(seat, engine_.offsetOf(entries[slot].block),
                             engine_.batch.buffer().share(seat.index, slot));
            }
        }
    }
    FIVEFOLD_TRY(engine_.io.require(writes));
    return engine_.environment.safeguards.journal ? engine_.labels.record() : flushAndRecord();
}

void Committer::updateLostList() {
    for (const WriteBatch::Entry& entry : engine_.batch.entries()) {
        engine_.lostBlocks.change(entry.block,
                                  [&](BlockLoss& loss) { loss = {entry.lostData, loss.unrebuilt - entry.changed}; });
    }
    engine_.forgetLossesIn(engine_.batch.changes());
}

Status Committer::checkpoint() {
    Status status = tryCheckpoint();
    if (lacksSpace(status) && !engine_.map.journalledTrims().empty()) {
        freeTrimmedSpace();
        return tryCheckpoint();
    }
    return status;
}

Status Committer::tryCheckpoint() {
    const std::optional<LostBlocks::Snapshot> lostList = engine_.lostBlocks.snapshot();
    Result<PageRef> root;
    // A member that leaves meanwhile may lack what was written, so the pages are written again with its stamp.
    do {
        FIVEFOLD_TRY(flushAndRecord());
        const auto [stamp, sequence] = engine_.membership.inspect(
            [](const Assembly& assembly) { return std::pair(assembly.label.stamp, assembly.label.position.sequence); });
        root = engine_.map.fold(stamp, sequence + 1);
        FIVEFOLD_TRY(root);
        FIVEFOLD_TRY(lostList ? engine_.lostBlocks.write(*lostList) : Status());
        engine_.io.flushAttached();
    } while (engine_.membership.isAnyLeaving());

    const std::uint64_t journalId = engine_.environment.random();
    engine_.labels.change([&](Assembly& assembly) {
        assembly.label.mapRoot = *root;
        assembly.label.lostList = lostList ? lostList->ref : assembly.label.lostList;
        assembly.label.journalId = journalId;
    });
    if (lostList) {
        engine_.lostBlocks.adopt(*lostList);
    }
    const std::vector<Range> freed = engine_.map.adopt(*root, engine_.batch.changes());
    nextJournalBlock_ = 0;
    nextTransaction_ = 0;
    FIVEFOLD_TRY(engine_.labels.record());
    for (const Range stripes : freed) {
        engine_.space.discard(stripes, SpaceReserve::Urgency::Routine);
    }
    return {};
}

Status Committer::recover(const std::vector<std::uint64_t>& lostBlocks, FifthLoss fifthLoss) {
    FIVEFOLD_TRY(engine_.labels.record(fifthLoss));
    if (engine_.replay.empty()) {
        return sync();
    }
    {
        const SlicePool::Loan scratch = engine_.slices.borrow();
        FIVEFOLD_TRY(engine_.replay.completeLastTransaction(*scratch));
        FIVEFOLD_TRY(flushAndRecord());
        FIVEFOLD_TRY(engine_.replay.writeInPlace(*scratch));
    }
    for (const std::uint64_t block : lostBlocks) {
        engine_.lostBlocks.change(block, [&](BlockLoss& loss) { loss.data = RoleSet::allData(engine_.dataCount); });
    }
    engine_.forgetLossesIn(engine_.replay.changes());
    FIVEFOLD_TRY(checkpoint());

    engine_.monitor.notice(
        NoticeKind::JournalRecovered, std::nullopt,
        fmt::format("The array was not shut down cleanly. Transactions recovered from its journal: {}.",
                    engine_.replay.transactionCount()));
    if (!lostBlocks.empty()) {
        engine_.monitor.notice(
            NoticeKind::BlocksLost, std::nullopt,
            fmt::format("Too few members had an intact journal record of some blocks ({} in all), which are now lost.",
                        lostBlocks.size()));
    }
    engine_.replay.clear();
    return sync();
}

} // namespace fivefold
