#include "core/array/volume/volume_writer.h"

#include "core/array/types/rounding.h"

#include <algorithm>
#include <cstring>

namespace fivefold {
namespace {

using Piece = VolumeWriter::Piece;

/// Stores pieces that lie within one slice's stripes. Others may run beside it.
class PieceWriter {
public:
    PieceWriter(const VolumeWriter::Parts& parts, const std::vector<Piece>& pieces)
        : parts_(parts), checksumsPerBlock_(parts.geometry.hasChecksums ? parts.geometry.dataCount() : 0),
          stripes_{pieces.front().span.stripes().begin, pieces.back().span.stripes().end},
          piecesByStripe_(stripes_.size()) {
        FIVEFOLD_ASSERT(stripes_.size() <= parts_.slices.stripesPerSlice());
        for (const Piece& piece : pieces) {
            const Range stripes = piece.span.stripes();
            FIVEFOLD_ASSERT(stripes_.covers(stripes));
            for (std::uint64_t stripe = stripes.begin; stripe < stripes.end; ++stripe) {
                piecesByStripe_[stripe - stripes_.begin].push_back(piece.within({stripe, stripe + 1}));
            }
        }
    }

    /// A trim of other bytes frees a stripe that it leaves blank, so a stripe may have to be begun again.
    Status write() {
        FIVEFOLD_TRY(tryWrite(stripes_));
        while (!foundFreed_.empty()) {
            const Range stripes = foundFreed_.runs().front().range;
            foundFreed_.erase(stripes);
            FIVEFOLD_TRY(tryWrite(stripes));
        }
        return {};
    }

private:
    Status tryWrite(Range stripes) {
        RangeMap<bool> toOverwrite;
        for (std::uint64_t stripe = stripes.begin; stripe < stripes.end; ++stripe) {
            for (const Piece& piece : piecesByStripe_[stripe - stripes_.begin]) {
                std::ranges::for_each(piece.span.blocks(), [&](Range blocks) { toOverwrite.assign(blocks, true); });
                if (piece.bytes != nullptr && !isAllZeros({piece.bytes, piece.span.bytes().size()})) {
                    withData_.assign({stripe, stripe + 1}, true);
                }
            }
        }
        for (const auto& run : withData_.runs(stripes)) {
            FIVEFOLD_TRY(writeWhereUnwritten(run.range, toOverwrite));
        }
        for (const auto& run : toOverwrite.runs()) {
            for (const Range blocks : parts_.slices.cut(run.range)) {
                const Range locked = parts_.geometry.stripesOf(blocks);
                if (parts_.map.firstRun(locked).empty()) {
                    passOver(locked);
                    continue;
                }
                FIVEFOLD_TRY(parts_.committer.withRoom({.blocks = blocks.size(), .marks = locked.size()}, [&] {
                    const auto lock = parts_.checker.lockForChange(locked);
                    return overwrite(blocks);
                }));
            }
        }
        return {};
    }

    void passOver(Range unwritten) {
        for (const auto& run : withData_.runs(unwritten)) {
            foundFreed_.assign(run.range, true);
        }
    }

    /// As VolumeSpan::forEachShare(), with the piece as the first argument.
    template <typename Visit>
    void forEachShare(std::uint64_t block, Visit visit) const {
        for (const Piece& piece : piecesByStripe_[block / parts_.geometry.blocksPerChunk() - stripes_.begin]) {
            piece.span.forEachShare(block, [&](auto... share) { visit(piece, share...); });
        }
    }

    /// A trimmed stripe is reused only after a checkpoint, since a replay of the journal could write its old contents.
    Status writeWhereUnwritten(Range stripes, RangeMap<bool>& toOverwrite) {
        WriteBatch::Room room{.marks = stripes.size()};
        if (parts_.geometry.hasChecksums) {
            room.checksummedBlocks = parts_.geometry.blocksOf(stripes).size();
            room.checksummedRuns = stripes.size();
        }
        while (true) {
            bool needsCheckpoint = false;
            FIVEFOLD_TRY(parts_.committer.withRoom(room, [&] {
                const auto lock = parts_.checker.lockForChange(stripes);
                needsCheckpoint = parts_.map.hasRecentTrim(stripes);
                return needsCheckpoint ? Status() : writeUnwritten(stripes, toOverwrite);
            }));
            if (!needsCheckpoint) {
                return {};
            }
            FIVEFOLD_TRY(parts_.committer.sync());
        }
    }

    Status writeUnwritten(Range stripes, RangeMap<bool>& toOverwrite) {
        for (std::uint64_t first = stripes.begin; first < stripes.end;) {
            const Range written = parts_.map.firstRun({first, stripes.end});
            const Range unwritten{first, written.empty() ? stripes.end : written.begin};
            if (!unwritten.empty()) {
                if (Status status = writeFirstTime(unwritten); !status) {
                    // Gives a full filesystem the room back, for the journal to record what was written before.
                    parts_.space.discard(unwritten, SpaceReserve::Urgency::OutOfSpace);
                    return status;
                }
                toOverwrite.erase(parts_.geometry.blocksOf(unwritten));
            }
            first = written.empty() ? stripes.end : written.end;
        }
        return {};
    }

    /// Needs no journal: until the map says that they are written, nobody reads these stripes.
    Status writeFirstTime(Range stripes) {
        FIVEFOLD_ASSERT(parts_.checker.isLockedForChange(stripes));
        FIVEFOLD_ASSERT(!parts_.map.hasRecentTrim(stripes));
        FIVEFOLD_TRY(parts_.checksums.allocate(parts_.geometry.blocksOf(stripes)));
        const SlicePool::Loan slice = parts_.slices.borrow(parts_.geometry.blocksOf(stripes).size());
        std::vector<Checksum> checksums;
        for (const Range blocks : parts_.slices.cut(parts_.geometry.blocksOf(stripes))) {
            slice->reset(blocks);
            bool isPadded = false;
            for (const Range part : parts_.slices.cutShort(blocks)) {
                for (std::uint64_t block = part.begin; block < part.end; ++block) {
                    if (!coversAllOf(block)) {
                        isPadded = true;
                        slice->buffer.zeroBlocks(slice->slotOf(block), 1);
                    }
                    copyIn(*slice, block);
                    // While the bytes are in the cache.
                    for (int index = 0; index < checksumsPerBlock_; ++index) {
                        checksums.push_back(treeChecksumOf(slice->share(index, block)));
                    }
                }
                slice->decoder.encode(slice->members(part.begin), part.size() * kBlockSize);
            }

            const ActiveSetPtr active = parts_.membership.active();
            Transfers writes;
            for (const ActiveMember& member : active->members) {
                const std::uint64_t offset = parts_.layout.offsetOf(blocks.begin);
                const Bytes shares = slice->buffer.share(member.index, 0, blocks.size());
                if (member.isAttached) {
                    isPadded ? writes.writeSparsely(member, offset, shares) : writes.write(member, offset, shares);
                }
            }
            FIVEFOLD_TRY(parts_.io.require(writes));
        }
        if (const ActiveSetPtr active = parts_.membership.active(); !active->takesWrites()) {
            return active->tooManyLost();
        }
        if (parts_.geometry.hasChecksums) {
            parts_.checksums.put(parts_.geometry.blocksOf(stripes), checksums);
            parts_.batch.markChecksummed(parts_.geometry.blocksOf(stripes));
        }
        parts_.map.mark(stripes, StripeChange::Written);
        parts_.batch.markFirstWrite(stripes);
        return {};
    }

    Status overwrite(Range blocks) {
        for (Range stripes = parts_.geometry.stripesOf(blocks); !stripes.empty();) {
            const Range written = parts_.map.firstRun(stripes);
            passOver({stripes.begin, written.empty() ? stripes.end : written.begin});
            if (written.empty()) {
                break;
            }
            FIVEFOLD_TRY(overwriteWritten(blocks.within(parts_.geometry.blocksOf(written))));
            stripes.begin = written.end;
        }
        return {};
    }

    Status overwriteWritten(Range blocks) {
        FIVEFOLD_ASSERT(parts_.checker.isLockedForChange(parts_.geometry.stripesOf(blocks)));
        FIVEFOLD_TRY(parts_.checksums.allocate(blocks));
        if (!parts_.lostBlocks.runs(blocks).empty()) {
            FIVEFOLD_TRY(parts_.lostBlocks.checkRoomToSplit());
        }
        for (std::uint64_t block = blocks.begin; block < blocks.end; ++block) {
            if (!coversAllOf(block)) {
                return putInBatch(blocks);
            }
        }
        // With nothing to read, nothing can fail, and a long slice would only be slower to copy.
        parts_.batch.claim(blocks);
        for (const Range part : parts_.slices.cutShort(blocks)) {
            const Status status = putInBatch(part);
            FIVEFOLD_ASSERT(status);
        }
        return {};
    }

    Status putInBatch(Range blocks) {
        const Range stripes = parts_.geometry.stripesOf(blocks);
        const SlicePool::Loan slice = parts_.slices.borrow(blocks.size());
        slice->reset(blocks);
        loadWhatIsKept(*slice);

        std::vector<WriteBatch::Entry> entries;
        for (std::uint64_t block = blocks.begin; block < blocks.end; ++block) {
            Result<WriteBatch::Entry> entry = merge(*slice, block);
            FIVEFOLD_TRY(entry);
            entries.push_back(*entry);
        }
        slice->decoder.encode(slice->members(blocks.begin), blocks.size() * kBlockSize);
        parts_.batch.put(*slice, entries);
        for (const WriteBatch::Entry& entry : entries) {
            if (entry.unknown.empty() && entry.contradicted.empty()) {
                parts_.gaps.forget({entry.block, entry.block + 1});
            }
        }
        parts_.monitor.noteReplaced(blocks);
        parts_.map.mark(stripes, StripeChange::Written);
        parts_.batch.mark(stripes, StripeChange::Written);
        return {};
    }

    /// Reads and checks the blocks that keep some of their contents, so that damage never goes into fresh parity.
    void loadWhatIsKept(Slice& slice) {
        const auto keepsSome = [&](std::uint64_t block) { return !coversAllOf(block); };
        const bool checks = parts_.safeguards.checkBeforePartialWrite;
        forEachRun(slice.blocks, keepsSome, [&](Range kept) {
            if (checks || !parts_.membership.active()->lost.empty()) {
                parts_.checker.load(slice, kept, [this](std::uint64_t block) { return keptSharesOf(block); });
            } else {
                parts_.checker.fetch(slice, kept);
            }
        });
        // The write would make the loss final, so a read error gets one more chance to have been a passing one.
        for (std::uint64_t block = slice.blocks.begin; block < slice.blocks.end; ++block) {
            if (const BlockState& state = slice.state(block); !state.result.isReadable() && !state.unreadable.empty()) {
                parts_.checker.refetch(slice, block);
            }
        }
        if (checks) {
            parts_.checker.repair(slice);
        }
        Findings(slice, parts_.geometry, Activity::Write).reportTo(parts_.monitor);
    }

    /// What a loaded block's entry must say before any of it is overwritten. Zeroes the shares that are gone.
    Result<WriteBatch::Entry> entryFor(Slice& slice, std::uint64_t block) const {
        const BlockState& state = slice.state(block);
        const ChecksumFindings& found = state.checksums;
        // Fresh parity would make a share look checked that nothing has checked.
        WriteBatch::Entry entry{block, RoleSet::allParity() | state.listed.unrebuilt, state.listed.data, found.unknown,
                                found.contradicted | found.uncovered};
        if (!state.result.isReadable()) {
            FIVEFOLD_TRY(parts_.lostBlocks.checkRoomToAdd());
            const int dataCount = parts_.geometry.dataCount();
            entry.changed |= state.lost | found.failed;
            entry.unknown = {};
            entry.contradicted = (found.unknown | found.contradicted) - state.lost;
            entry.lostData |= RoleSet::allData(dataCount) - found.verified - entry.contradicted;
            for (const int index : (state.lost - found.verified).indices(dataCount)) {
                std::ranges::fill(slice.share(index, block), 0);
            }
        }
        return entry;
    }

    /// Puts the new bytes into a loaded block. A member's share that is lost can only be overwritten whole.
    Result<WriteBatch::Entry> merge(Slice& slice, std::uint64_t block) {
        Result<WriteBatch::Entry> started = entryFor(slice, block);
        FIVEFOLD_TRY(started);
        WriteBatch::Entry& entry = *started;
        Status status;
        forEachShare(block, [&](const Piece&, int index, std::uint64_t offset, std::size_t, std::size_t length) {
            const Role role = Role::data(index + 1);
            if (length < kBlockSize && (entry.lostData | entry.contradicted).has(role)) {
                status = std::unexpected(uncorrectableError(slice.state(block), role, offset));
            }
            entry.changed.add(role);
            for (RoleSet* doubts : {&entry.lostData, &entry.unknown, &entry.contradicted}) {
                doubts->remove(role);
            }
        });
        FIVEFOLD_TRY(status);
        copyIn(slice, block);
        FIVEFOLD_ASSERT((RoleSet::allParity() - entry.changed).empty());
        FIVEFOLD_ASSERT((entry.lostData & RoleSet::allParity()).empty());
        return started;
    }

    [[nodiscard]] RoleSet keptSharesOf(std::uint64_t block) const {
        RoleSet kept = RoleSet::allData(parts_.geometry.dataCount());
        forEachShare(block, [&](const Piece&, int index, std::uint64_t, std::size_t, std::size_t length) {
            if (length == kBlockSize) {
                kept.remove(Role::data(index + 1));
            }
        });
        return kept;
    }

    [[nodiscard]] bool coversAllOf(std::uint64_t block) const {
        std::size_t covered = 0;
        forEachShare(block,
                     [&](const Piece&, int, std::uint64_t, std::size_t, std::size_t length) { covered += length; });
        return covered == parts_.geometry.dataCount() * kBlockSize;
    }

    void copyIn(const Slice& slice, std::uint64_t block) const {
        forEachShare(
            block, [&](const Piece& piece, int index, std::uint64_t offset, std::size_t inBlock, std::size_t length) {
                std::uint8_t* target = slice.share(index, block).data() + inBlock;
                piece.bytes != nullptr ? std::memcpy(target, piece.bytes + (offset - piece.span.bytes().begin), length)
                                       : std::memset(target, 0, length);
            });
    }

    const VolumeWriter::Parts& parts_;
    int checksumsPerBlock_;
    Range stripes_;
    std::vector<std::vector<Piece>> piecesByStripe_;
    RangeMap<bool> withData_;   ///< Unwritten space reads as zeros already, so only these need a first write.
    RangeMap<bool> foundFreed_; ///< Those of them that were unwritten when their turn to be overwritten came.
};

} // namespace

Piece VolumeWriter::Piece::within(Range stripes) const {
    const VolumeSpan part = span.within(stripes);
    return {part, bytes == nullptr ? nullptr : bytes + (part.bytes().begin - span.bytes().begin)};
}

/// A trim gives its space back at the next checkpoint.
Status VolumeWriter::retryAfterTrims(const std::function<Status()>& write) const {
    Status status = write();
    if (lacksSpace(status) && parts_.map.hasRecentTrim(parts_.geometry.allStripes())) {
        FIVEFOLD_TRY(parts_.committer.sync());
        return write();
    }
    return status;
}

Status VolumeWriter::write(const Piece& piece) const {
    const std::uint64_t step = parts_.slices.stripesPerSlice();
    const Range stripes = piece.span.stripes();
    return retryAfterTrims([&] {
        return parts_.workers.forEach(divideRoundingUp(stripes.size(), step), [&](std::size_t at) {
            const std::uint64_t first = stripes.begin + at * step;
            return PieceWriter(parts_, {piece.within({first, first + step})}).write();
        });
    });
}

Status VolumeWriter::writeTogether(const std::vector<Piece>& pieces) const {
    return retryAfterTrims([&] { return PieceWriter(parts_, pieces).write(); });
}

Status VolumeWriter::zero(const VolumeSpan& span, Range stripes) const {
    return PieceWriter(parts_, {{span.within(stripes)}}).write();
}

} // namespace fivefold
