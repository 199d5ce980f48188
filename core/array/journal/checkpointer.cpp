#include "core/array/journal/checkpointer.h"

namespace fivefold {

bool lacksSpace(const Status& status) {
    return !status && status.error().code == ErrorCode::NoSpace;
}

Status Checkpointer::checkpoint() {
    Status status = tryCheckpoint();
    if (lacksSpace(status) && !parts_.map.journalledTrims().empty()) {
        freeTrimmedSpace();
        return tryCheckpoint();
    }
    return status;
}

/// Once a trim is in the journal, no recovery reads its stripes, so their space need not wait for the checkpoint.
void Checkpointer::freeTrimmedSpace() {
    const std::vector<Range> trims = parts_.map.journalledTrims();
    for (const Range stripes : trims) {
        parts_.space.discard(stripes, SpaceReserve::Urgency::OutOfSpace);
    }
    if (!trims.empty()) {
        parts_.io.flushAttached();
    }
}

Status Checkpointer::tryCheckpoint() {
    const std::optional<LostBlocks::Snapshot> lostList = parts_.lostBlocks.snapshot();
    // The new pages go to the slots that the label's map does not use.
    FIVEFOLD_ASSERT(parts_.map.root() ==
                    parts_.membership.inspect([](const Assembly& all) { return all.label.mapRoot; }));
    FIVEFOLD_ASSERT(parts_.checksums.root() ==
                    parts_.membership.inspect([](const Assembly& all) { return all.label.checksumRoot; }));
    Result<PageRef> root;
    Result<ChecksumRef> checksumRoot;
    // A member that leaves meanwhile may lack what was written, so the pages are written again with its stamp.
    do {
        FIVEFOLD_TRY(parts_.labels.flushAndRecord());
        const auto [stamp, sequence] = parts_.membership.inspect(
            [](const Assembly& assembly) { return std::pair(assembly.label.stamp, assembly.label.position.sequence); });
        root = parts_.map.fold(stamp, sequence + 1);
        FIVEFOLD_TRY(root);
        checksumRoot = parts_.checksums.fold(parts_.map.journalledTrims(), stamp);
        FIVEFOLD_TRY(checksumRoot);
        FIVEFOLD_TRY(lostList ? parts_.lostBlocks.write(*lostList) : Status());
        parts_.io.flushAttached();
    } while (parts_.membership.needsDetach());

    const std::uint64_t journalId = parts_.random();
    parts_.labels.change([&](Assembly& assembly) {
        assembly.label.mapRoot = *root;
        assembly.label.checksumRoot = *checksumRoot;
        assembly.label.lostList = lostList ? lostList->ref : assembly.label.lostList;
        assembly.label.journalId = journalId;
    });
    if (lostList) {
        parts_.lostBlocks.adopt(*lostList);
    }
    parts_.checksums.adopt(std::move(*checksumRoot));
    const std::vector<Range> freed = parts_.map.adopt(*root, parts_.batch.changes());
    parts_.journal.restart();
    FIVEFOLD_TRY(parts_.labels.record());
    FIVEFOLD_ASSERT(parts_.map.journalledRuns() == 0);
    FIVEFOLD_ASSERT(parts_.map.root() ==
                    parts_.membership.inspect([](const Assembly& all) { return all.landed.mapRoot; }));
    for (const Range stripes : freed) {
        parts_.space.discard(stripes, SpaceReserve::Urgency::Routine);
    }
    return {};
}

} // namespace fivefold
