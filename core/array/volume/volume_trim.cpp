#include "core/array/volume/checked_read.h"
#include "core/array/volume/stripe_change.h"
#include "core/array/volume/volume.h"

namespace fivefold {
namespace {

enum class Turn { InBatch, AheadOfBatch };

/// The caller holds the stripes alone.
Status markFree(Engine& engine, Range stripes, Turn turn) {
    const Range blocks = engine.geometry.blocksOf(stripes);
    const Range widened{std::max<std::uint64_t>(blocks.begin, 1) - 1, blocks.end + 1};
    if (const auto listed = engine.lostBlocks.runs(widened); listed.size() == 1 && listed[0].range == widened) {
        FIVEFOLD_TRY(engine.lostBlocks.checkRoomToSplit());
    }
    if (engine.map.firstRun(stripes).empty()) {
        return {};
    }
    if (turn == Turn::AheadOfBatch) {
        FIVEFOLD_TRY(engine.committer.trimAhead(stripes));
    } else {
        markChanged(engine, stripes, StripeChange::Trimmed);
    }
    engine.monitor.noteReplaced(blocks);
    return {};
}

Status freeStripes(Engine& engine, Range stripes) {
    Status status =
        changeStripes(engine, stripes, {.marks = 1}, [&] { return markFree(engine, stripes, Turn::InBatch); });
    if (status || status.error().code != ErrorCode::NoSpace) {
        return status;
    }
    // The batch waits for the space that this trim would give.
    const auto gate = engine.writeGate.exclusive();
    const auto lock = engine.stripeLocks.exclusive(stripes);
    return markFree(engine, stripes, Turn::AheadOfBatch);
}

/// Whether every data member is known to hold zeros in these blocks. The caller holds their stripes.
bool holdOnlyZeros(Engine& engine, Range blocks) {
    const SlicePool::Loan slice = engine.slices.borrow();
    return std::ranges::all_of(engine.slices.cut(blocks), [&](Range part) {
        slice->reset(part);
        fetchBlocks(engine, *slice, part);
        decodeBlocks(engine, *slice, part);
        const auto isSound = [](const BlockState& state) {
            return state.source != BlockSource::Unwritten && state.result.isReadable() && state.listed.data.empty();
        };
        bool areZeros = std::ranges::all_of(slice->states, isSound);
        for (int index = 0; index < engine.dataCount && areZeros; ++index) {
            areZeros = isAllZeros(slice->buffer.share(index, 0, part.size()));
        }
        return areZeros;
    });
}

/// Trims come in pieces, and no piece covers a stripe in every group of a grown array. The last one finds it blank.
Status freeIfBlank(Engine& engine, const VolumeSpan& span, std::uint64_t stripe) {
    const Range stripes{stripe, stripe + 1};
    return changeStripes(engine, stripes, {.marks = 1}, [&] {
        // A block that was just zeroed is most likely still in the batch, so data beside it shows with no read.
        const std::uint64_t zeroed = span.within(stripes).blocks().front().begin;
        const bool isBlank =
            holdOnlyZeros(engine, {zeroed, zeroed + 1}) && holdOnlyZeros(engine, engine.geometry.blocksOf(stripes));
        return isBlank ? markFree(engine, stripes, Turn::InBatch) : Status();
    });
}

Status zeroWrittenStripes(Engine& engine, const VolumeSpan& span) {
    Range stripes = span.stripes();
    for (Range written = engine.map.firstRun(stripes); !written.empty(); written = engine.map.firstRun(stripes)) {
        written.end = std::min(written.end, written.begin + engine.slices.stripesPerSlice());
        FIVEFOLD_TRY(zeroStripes(engine, span, written));
        for (std::uint64_t stripe = written.begin; stripe < written.end; ++stripe) {
            FIVEFOLD_TRY(freeIfBlank(engine, span, stripe));
        }
        stripes.begin = written.end;
    }
    return {};
}

} // namespace

Status trimVolume(Engine& engine, Range bytes) {
    if (std::optional<Error> reason = engine.whyReadOnly()) {
        return std::unexpected(std::move(*reason));
    }
    // The groups share their parity, so a stripe is freed unread only where the range covers it in every group.
    const std::vector<VolumeSpan> spans = VolumeSpan::split(engine.geometry, bytes);
    Range freed = spans.size() == engine.geometry.groupSizes.size() ? engine.allStripes() : Range{};
    for (const VolumeSpan& span : spans) {
        freed = freed.within(span.wholeStripes());
    }
    if (!freed.empty()) {
        FIVEFOLD_TRY(freeStripes(engine, freed));
    }
    for (const VolumeSpan& span : spans) {
        FIVEFOLD_TRY(zeroWrittenStripes(engine, span));
    }
    return {};
}

} // namespace fivefold
