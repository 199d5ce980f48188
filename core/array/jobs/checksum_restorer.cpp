#include "core/array/jobs/checksum_restorer.h"

namespace fivefold {

bool ChecksumRestorer::canRestore(const BlockState& state) {
    const ChecksumFindings& found = state.checksums;
    return state.source == BlockSource::Members && state.result.isReadable() && !found.unknown.empty() &&
           found.uncovered.empty() && found.contradicted.empty();
}

Result<std::uint64_t> ChecksumRestorer::restore(Range blocks) const {
    std::uint64_t count = 0;
    for (const Range part : parts_.slices.cutShort(blocks)) {
        const WriteBatch::Room room{.marks = parts_.geometry.stripesOf(part).size(),
                                    .checksummedBlocks = part.size(),
                                    .checksummedRuns = part.size()};
        FIVEFOLD_TRY(parts_.committer.withRoom(room, [&] {
            const auto lock = parts_.checker.lockForChange(parts_.geometry.stripesOf(part));
            count += restoreLocked(part);
            return Status();
        }));
    }
    return count;
}

std::uint64_t ChecksumRestorer::restoreLocked(Range blocks) const {
    const SlicePool::Loan slice = parts_.slices.borrow(blocks.size());
    slice->reset(blocks);
    parts_.checker.fetch(*slice, blocks);
    parts_.checker.decode(*slice, blocks);
    std::uint64_t count = 0;
    const auto isRestorable = [&](std::uint64_t block) { return canRestore(slice->state(block)); };
    forEachRun(blocks, isRestorable, [&](Range run) {
        for (std::uint64_t block = run.begin; block < run.end; ++block) {
            for (const int index : slice->state(block).checksums.unknown.indices(parts_.geometry.dataCount())) {
                slice->checksums(block)[index] = treeChecksumOf(slice->share(index, block));
            }
        }
        parts_.checksums.put(run, slice->checksums(run));
        parts_.batch.markChecksummed(run);
        // A member that is away misses the new pages, and is given them along with these stripes.
        parts_.map.mark(parts_.geometry.stripesOf(run), StripeChange::Written);
        parts_.batch.mark(parts_.geometry.stripesOf(run), StripeChange::Written);
        parts_.gaps.forget(run);
        count += run.size();
    });
    return count;
}

} // namespace fivefold
