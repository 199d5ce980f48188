#include "core/array/volume/volume_trimmer.h"

#include <algorithm>

namespace fivefold {

Status VolumeTrimmer::markFree(Range stripes, Turn turn) const {
    FIVEFOLD_ASSERT(parts_.checker.isLockedForChange(stripes));
    const Range blocks = parts_.geometry.blocksOf(stripes);
    const Range widened{std::max<std::uint64_t>(blocks.begin, 1) - 1, blocks.end + 1};
    if (const auto listed = parts_.lostBlocks.runs(widened); listed.size() == 1 && listed[0].range == widened) {
        FIVEFOLD_TRY(parts_.lostBlocks.checkRoomToSplit());
    }
    if (parts_.map.firstRun(stripes).empty()) {
        return {};
    }
    if (turn == Turn::AheadOfBatch) {
        FIVEFOLD_TRY(parts_.committer.trimAhead(stripes));
    } else {
        parts_.map.mark(stripes, StripeChange::Trimmed);
        parts_.batch.mark(stripes, StripeChange::Trimmed);
    }
    parts_.gaps.forget(blocks);
    parts_.monitor.noteReplaced(blocks);
    return {};
}

Status VolumeTrimmer::freeStripes(Range stripes) const {
    const auto lockAndFree = [&](Turn turn) {
        const auto lock = parts_.checker.lockForChange(stripes);
        return markFree(stripes, turn);
    };
    Status status = parts_.committer.withRoom({.marks = 1}, [&] { return lockAndFree(Turn::InBatch); });
    // The batch may be waiting for the space that this trim would give.
    return lacksSpace(status) ? parts_.committer.alone([&] { return lockAndFree(Turn::AheadOfBatch); }) : status;
}

/// Whether every data member is known to hold zeros in these blocks. The caller holds their stripes.
bool VolumeTrimmer::holdOnlyZeros(Range blocks) const {
    const SlicePool::Loan slice = parts_.slices.borrow(blocks.size());
    return std::ranges::all_of(parts_.slices.cut(blocks), [&](Range part) {
        slice->reset(part);
        parts_.checker.fetch(*slice, part);
        parts_.checker.decode(*slice, part);
        const auto isSound = [](const BlockState& state) {
            return state.source != BlockSource::Unwritten && state.result.isReadable() && state.listed.data.empty() &&
                   state.checksums.contradicted.empty() && state.checksums.uncovered.empty();
        };
        bool areZeros = std::ranges::all_of(slice->states, isSound);
        for (int index = 0; index < parts_.geometry.dataCount() && areZeros; ++index) {
            areZeros = isAllZeros(slice->buffer.share(index, 0, part.size()));
        }
        return areZeros;
    });
}

/// Trims come in pieces, and no piece covers a stripe in every group of a grown array. The last one finds it blank.
Status VolumeTrimmer::freeIfBlank(const VolumeSpan& span, std::uint64_t stripe) const {
    const Range stripes{stripe, stripe + 1};
    return parts_.committer.withRoom({.marks = 1}, [&] {
        const auto lock = parts_.checker.lockForChange(stripes);
        // A block that was just zeroed is most likely still in the batch, so data beside it shows with no read.
        const std::uint64_t zeroed = span.within(stripes).blocks().front().begin;
        const bool isBlank = holdOnlyZeros({zeroed, zeroed + 1}) && holdOnlyZeros(parts_.geometry.blocksOf(stripes));
        return isBlank ? markFree(stripes, Turn::InBatch) : Status();
    });
}

Status VolumeTrimmer::zeroWrittenStripes(const VolumeSpan& span) const {
    Range stripes = span.stripes();
    for (Range written = parts_.map.firstRun(stripes); !written.empty(); written = parts_.map.firstRun(stripes)) {
        written.end = std::min(written.end, written.begin + parts_.slices.stripesPerSlice());
        FIVEFOLD_TRY(parts_.writer.zero(span, written));
        for (std::uint64_t stripe = written.begin; stripe < written.end; ++stripe) {
            FIVEFOLD_TRY(freeIfBlank(span, stripe));
        }
        stripes.begin = written.end;
    }
    return {};
}

Status VolumeTrimmer::trim(Range bytes) const {
    FIVEFOLD_TRY(parts_.access.checkTakesWrites());
    // The groups share their parity, so a stripe is freed unread only where the range covers it in every group.
    const std::vector<VolumeSpan> spans = VolumeSpan::split(parts_.geometry, bytes);
    for (const Range segment : parts_.geometry.segments()) {
        Range freed = segment;
        int coveredCount = 0;
        for (const VolumeSpan& span : spans) {
            if (span.group().stripes == segment) {
                freed = freed.within(span.wholeStripes());
                coveredCount += span.group().dataCount;
            }
        }
        if (coveredCount == parts_.geometry.dataCount() && !freed.empty() && !parts_.map.firstRun(freed).empty()) {
            FIVEFOLD_TRY(freeStripes(freed));
        }
    }
    for (const VolumeSpan& span : spans) {
        FIVEFOLD_TRY(zeroWrittenStripes(span));
    }
    return {};
}

} // namespace fivefold
