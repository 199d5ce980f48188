#pragma once

#include "core/array/environment.h"
#include "core/array/journal/journal_replay.h"
#include "core/array/journal/write_batch.h"
#include "core/array/members/label_writer.h"
#include "core/array/metadata/allocation_map.h"
#include "core/array/metadata/lost_blocks.h"

namespace fivefold {

struct Engine;

/// Makes writes durable, in the order that leaves no write hole. One thread at a time, with all writers kept out.
/// After a failure, the next call takes up where this one stopped.
class Committer {
public:
    explicit Committer(Engine& engine) : engine_(engine) {}

    /// Journals the batch, then writes it in place.
    Status commit();
    /// For a batch that waits for space: journals this trim ahead of it, and frees the stripes at once.
    /// The caller holds their lock alone.
    Status trimAhead(Range stripes);
    /// Commits, then empties the journal.
    Status sync();
    /// Syncs, flushes whatever else was written to the members, and only then records an edit to the label.
    Status recordAfterFlush(const std::function<void(Assembly&)>& edit);

    /// Writes what the replay holds in place, and empties the journal. Needs readers kept out too.
    Status recover(const std::vector<std::uint64_t>& lostBlocks, FifthLoss fifthLoss);

    [[nodiscard]] bool hasUnflushedWrites() const;
    [[nodiscard]] bool isJournalInUse() const;

private:
    /// Makes what is in place durable, saves the map and the list of lost blocks, and starts a new journal.
    Status checkpoint();
    Status tryCheckpoint();
    Status commitBatch();
    Status journalTrims(const std::vector<StripeChanges::Run>& trims);
    void freeTrimmedSpace();
    Status beginJournal();
    Status appendTransaction(const JournalHeader& header);
    [[nodiscard]] bool isTrimmed(const WriteBatch::Entry& entry) const;
    Status flushAndRecord();
    Status journalBatch();
    Status writeRecords(JournalHeader header);
    Status writeBatchInPlace();
    void updateLostList();

    Engine& engine_;
    std::uint64_t nextJournalBlock_ = 0;
    std::uint32_t nextTransaction_ = 0;
    bool isBatchJournalled_ = false;
    bool areBatchTrimsJournalled_ = false;
};

} // namespace fivefold
