#include "core/array/format/bytes.h"
#include "core/array/volume/checked_read.h"
#include "core/array/volume/findings.h"
#include "core/array/volume/stripe_change.h"
#include "core/array/volume/volume.h"
#include "core/array/volume/volume_span.h"

#include <cstring>

namespace fivefold {
namespace {

/// Stores bytes, or zeros, in the part of the volume that one group holds.
class SpanWriter {
public:
    /// `bytes` starts at the volume's `offset`; null stands for zeros.
    SpanWriter(Engine& engine, const VolumeSpan& span, std::uint64_t offset, const std::uint8_t* bytes)
        : engine_(engine), span_(span), offset_(offset), bytes_(bytes) {}

    /// At most a slice's stripes. Calls for other stripes may run beside it.
    Status write(Range stripes) {
        RangeMap<bool> toOverwrite;
        for (const Range blocks : span_.within(stripes).blocks()) {
            toOverwrite.assign(blocks, true);
        }
        // Unwritten space reads as zeros already.
        if (bytes_ != nullptr) {
            FIVEFOLD_TRY(changeStripes(engine_, stripes, {.marks = stripes.size(), .reusesStripes = true},
                                       [&] { return writeUnwritten(stripes, toOverwrite); }));
        }
        for (const auto& run : toOverwrite.runs()) {
            for (const Range blocks : engine_.slices.cut(run.range)) {
                const Range locked = engine_.geometry.stripesOf(blocks);
                FIVEFOLD_TRY(
                    changeStripes(engine_, locked, {blocks.size(), locked.size()}, [&] { return overwrite(blocks); }));
            }
        }
        return {};
    }

private:
    Status writeUnwritten(Range stripes, RangeMap<bool>& toOverwrite) {
        for (std::uint64_t first = stripes.begin; first < stripes.end;) {
            const Range written = engine_.map.firstRun({first, stripes.end});
            const Range unwritten{first, written.empty() ? stripes.end : written.begin};
            if (!unwritten.empty()) {
                if (Status status = writeFirstTime(unwritten); !status) {
                    // Gives a full filesystem the room back, for the journal to record what was written before.
                    engine_.space.discard(unwritten, SpaceReserve::Urgency::OutOfSpace);
                    return status;
                }
                toOverwrite.erase(engine_.geometry.blocksOf(unwritten));
            }
            first = written.empty() ? stripes.end : written.end;
        }
        return {};
    }

    /// Needs no journal: until the map says that they are written, nobody reads these stripes.
    Status writeFirstTime(Range stripes) {
        const SlicePool::Loan slice = engine_.slices.borrow();
        for (const Range blocks : engine_.slices.cut(engine_.geometry.blocksOf(stripes))) {
            slice->reset(blocks);
            for (std::uint64_t block = blocks.begin; block < blocks.end; ++block) {
                if (!coversAllOf(block)) {
                    slice->buffer.zeroBlocks(slice->slotOf(block), 1);
                }
                copyIn(*slice, block);
            }
            slice->decoder.encode(slice->members(blocks.begin), blocks.size() * kBlockSize);

            const RosterPtr roster = engine_.membership.roster();
            Transfers writes;
            for (const Seat& seat : roster->seats) {
                if (seat.isAttached) {
                    writes.write(seat, engine_.offsetOf(blocks.begin),
                                 slice->buffer.share(seat.index, 0, blocks.size()));
                }
            }
            FIVEFOLD_TRY(engine_.io.require(writes));
        }
        if (const RosterPtr roster = engine_.membership.roster(); !roster->takesWrites()) {
            return roster->tooManyLost();
        }
        engine_.map.mark(stripes, StripeChange::Written);
        engine_.batch.markFirstWrite(stripes);
        return {};
    }

    /// Passes over stripes that a trim has freed since this write began, as if the trim had come second.
    Status overwrite(Range blocks) {
        for (Range stripes = engine_.geometry.stripesOf(blocks); !stripes.empty();) {
            const Range written = engine_.map.firstRun(stripes);
            if (written.empty()) {
                break;
            }
            FIVEFOLD_TRY(overwriteWritten(blocks.within(engine_.geometry.blocksOf(written))));
            stripes.begin = written.end;
        }
        return {};
    }

    Status overwriteWritten(Range blocks) {
        if (!engine_.lostBlocks.runs(blocks).empty()) {
            FIVEFOLD_TRY(engine_.lostBlocks.checkRoomToSplit());
        }
        const SlicePool::Loan slice = engine_.slices.borrow();
        slice->reset(blocks);
        loadWhatIsKept(*slice);

        std::vector<WriteBatch::Entry> entries;
        for (std::uint64_t block = blocks.begin; block < blocks.end; ++block) {
            Result<WriteBatch::Entry> entry = merge(*slice, block);
            FIVEFOLD_TRY(entry);
            entries.push_back(*entry);
        }
        slice->decoder.encode(slice->members(blocks.begin), blocks.size() * kBlockSize);
        engine_.batch.put(*slice, entries);
        engine_.monitor.noteReplaced(blocks);
        markChanged(engine_, engine_.geometry.stripesOf(blocks), StripeChange::Written);
        return {};
    }

    /// Reads and checks the blocks that keep some of their contents, so that damage never goes into fresh parity.
    void loadWhatIsKept(Slice& slice) {
        const auto keepsSome = [&](std::uint64_t block) { return !coversAllOf(block); };
        forEachRun(slice.blocks, keepsSome, [&](Range kept) {
            fetchBlocks(engine_, slice, kept);
            if (engine_.environment.safeguards.checkBeforePartialWrite || !slice.roster->lost.empty()) {
                decodeBlocks(engine_, slice, kept);
            }
        });
        // The write would make the loss final, so a read error gets one more chance to have been a passing one.
        for (std::uint64_t block = slice.blocks.begin; block < slice.blocks.end; ++block) {
            if (const BlockState& state = slice.state(block); !state.result.isReadable() && !state.unreadable.empty()) {
                refetchBlock(engine_, slice, block);
            }
        }
        healBlocks(engine_, slice);
        Findings(slice, engine_.dataCount, Activity::Write).reportTo(engine_.monitor);
    }

    /// Puts the new bytes into a loaded block. A member's share that is lost can only be overwritten whole.
    Result<WriteBatch::Entry> merge(Slice& slice, std::uint64_t block) {
        const BlockState& state = slice.state(block);
        WriteBatch::Entry entry{block, RoleSet::allParity() | state.listed.unrebuilt, state.listed.data};
        if (!state.result.isReadable()) {
            FIVEFOLD_TRY(engine_.lostBlocks.checkRoomToAdd());
            entry.changed |= state.lost;
            entry.lostData = RoleSet::allData(engine_.dataCount);
            for (const int index : state.lost.indices(engine_.dataCount)) {
                std::ranges::fill(slice.share(index, block), 0);
            }
        }
        Status status;
        span_.forEachShare(block, [&](int index, std::uint64_t offset, std::size_t, std::size_t length) {
            const Role role = Role::data(index + 1);
            if (length < kBlockSize && entry.lostData.has(role)) {
                status = std::unexpected(uncorrectableError(state, offset));
            }
            entry.changed.add(role);
            entry.lostData.remove(role);
        });
        FIVEFOLD_TRY(status);
        copyIn(slice, block);
        return entry;
    }

    [[nodiscard]] bool coversAllOf(std::uint64_t block) const {
        std::size_t covered = 0;
        span_.forEachShare(block, [&](int, std::uint64_t, std::size_t, std::size_t length) { covered += length; });
        return covered == engine_.dataCount * kBlockSize;
    }

    void copyIn(const Slice& slice, std::uint64_t block) const {
        span_.forEachShare(block, [&](int index, std::uint64_t offset, std::size_t inBlock, std::size_t length) {
            std::uint8_t* target = slice.share(index, block).data() + inBlock;
            bytes_ != nullptr ? std::memcpy(target, bytes_ + (offset - offset_), length)
                              : std::memset(target, 0, length);
        });
    }

    Engine& engine_;
    const VolumeSpan& span_;
    std::uint64_t offset_;
    const std::uint8_t* bytes_;
};

} // namespace

Status writeVolume(Engine& engine, std::uint64_t offset, ConstBytes bytes) {
    for (const VolumeSpan& span : VolumeSpan::split(engine.geometry, {offset, offset + bytes.size()})) {
        SpanWriter writer(engine, span, offset, bytes.data());
        const std::uint64_t step = engine.slices.stripesPerSlice();
        const Range stripes = span.stripes();
        const auto writeAll = [&] {
            return engine.workers.forEach(divideRoundingUp(stripes.size(), step), [&](std::size_t at) {
                const std::uint64_t first = stripes.begin + at * step;
                return writer.write(stripes.within({first, first + step}));
            });
        };
        Status status = writeAll();
        // A trim gives its space back at the next checkpoint.
        if (!status && status.error().code == ErrorCode::NoSpace && engine.map.hasRecentTrim(engine.allStripes())) {
            FIVEFOLD_TRY(commitOrSync(engine, true));
            status = writeAll();
        }
        FIVEFOLD_TRY(status);
    }
    return {};
}

Status zeroStripes(Engine& engine, const VolumeSpan& span, Range stripes) {
    return SpanWriter(engine, span, 0, nullptr).write(stripes);
}

} // namespace fivefold
