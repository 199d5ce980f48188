#include "core/array/volume/checked_read.h"

#include <fmt/format.h>

#include <cstring>

namespace fivefold {
namespace {

void lookUpBlocks(Engine& engine, Slice& slice, Range blocks) {
    const Range stripes = engine.geometry.stripesOf(blocks);
    const std::vector<Stamp> stamps = engine.map.stamps(stripes);
    for (std::uint64_t block = blocks.begin; block < blocks.end; ++block) {
        BlockState& state = slice.state(block);
        state.stamp = stamps[block / engine.geometry.blocksPerChunk() - stripes.begin];
        state.source = state.stamp == kUnwritten ? BlockSource::Unwritten : BlockSource::Members;
    }
    engine.replay.fill(slice, blocks);
    const auto isFromJournal = [&](const BlockState& state) {
        return state.source == BlockSource::Memory && !engine.replay.empty();
    };
    // The batch comes before the list: a commit updates the list first, and empties the batch last.
    engine.batch.fill(slice, blocks);
    for (const auto& [listed, loss] : engine.lostBlocks.runs(blocks)) {
        for (std::uint64_t block = listed.begin; block < listed.end; ++block) {
            BlockState& state = slice.state(block);
            if (state.source == BlockSource::Members || isFromJournal(state)) {
                state.listed = loss;
            }
        }
    }
}

bool holdsBlock(const Engine& engine, const Seat& seat, std::uint64_t block, const BlockState& state) {
    return seat.backlog.holds(block / engine.geometry.blocksPerChunk(), state.stamp);
}

RoleSet rolesToHeal(const Engine& engine, const BlockState& state) {
    if (state.source != BlockSource::Members || !state.result.isReadable()) {
        return {};
    }
    return RoleSet(state.result.wrong, engine.dataCount) | state.unreadable | state.listed.unrebuilt;
}

Range blocksOfRequest(const Engine& engine, const IoRequest& request) {
    return {engine.blockAt(request.offset), engine.blockAt(request.offset + request.length)};
}

/// A skipped share may be sound, so as many members may be wrong as if it had been read. The result stands only if no
/// other codeword could be that close to the shares that were read.
bool isCertainWithoutSkipped(const BlockState& state) {
    const int mostWrong = (kCorrectionBudget - (state.lost - state.skipped).size()) / 2;
    return state.result.isReadable() &&
           state.lost.size() + std::ssize(state.result.wrong) + mostWrong <= kCorrectionBudget;
}

/// Catches a member that acknowledges writes and drops them.
void readRepairsBack(Engine& engine, Slice& slice, const Transfers& writes) {
    const AlignedBuffer copy(slice.buffer.capacity() * kBlockSize);
    for (std::size_t at = 0; at < writes.size(); ++at) {
        const IoRequest& written = writes.request(at);
        const Range blocks = blocksOfRequest(engine, written);
        Transfers reads;
        reads.read(writes.seat(at), written.offset, copy.bytes().first(written.length));
        std::vector<bool> isUnreadable(blocks.size());
        const auto noteUnreadable = [&](const Seat&, std::uint64_t offset) {
            isUnreadable[engine.blockAt(offset) - blocks.begin] = true;
        };
        engine.io.readAroundBadSectors(reads, noteUnreadable, noteUnreadable);
        for (std::size_t slot = 0; slot < blocks.size(); ++slot) {
            BlockState& state = slice.state(blocks.begin + slot);
            if (isUnreadable[slot]) {
                state.isRepaired = false;
            } else if (std::memcmp(copy.data() + slot * kBlockSize, written.bytes + slot * kBlockSize, kBlockSize) !=
                       0) {
                state.isRepaired = false;
                state.didNotHold.add(writes.seat(at).role);
            }
        }
    }
}

} // namespace

void fetchBlocks(Engine& engine, Slice& slice, Range blocks) {
    lookUpBlocks(engine, slice, blocks);
    // Taken after the batch was consulted, so that a member that missed a commit's write is not in it.
    slice.roster = engine.membership.roster();

    const RoleSet everyone = RoleSet::everyone(engine.dataCount);
    for (std::uint64_t block = blocks.begin; block < blocks.end; ++block) {
        if (BlockState& state = slice.state(block); state.source == BlockSource::Members) {
            state.lost = everyone;
        }
    }
    Transfers reads;
    for (const Seat& seat : slice.roster->seats) {
        const auto claim = [&](std::uint64_t block) {
            BlockState& state = slice.state(block);
            const bool isWanted = state.lost.has(seat.role) && !state.listed.unrebuilt.has(seat.role) &&
                                  (seat.backlog.empty() || holdsBlock(engine, seat, block, state));
            if (isWanted) {
                state.lost.remove(seat.role);
            }
            return isWanted;
        };
        forEachRun(blocks, claim, [&](Range run) {
            reads.read(seat, engine.offsetOf(run.begin),
                       slice.buffer.share(seat.index, slice.slotOf(run.begin), run.size()));
        });
    }
    const auto noteUnreadable = [&](const Seat& seat, std::uint64_t offset) {
        BlockState& state = slice.state(engine.blockAt(offset));
        state.lost.add(seat.role);
        const RosterPtr now = engine.membership.roster();
        if (now == slice.roster || std::ranges::count(now->seats, seat.id, &Seat::id) != 0) {
            state.unreadable.add(seat.role);
        }
    };
    engine.io.readAroundBadSectors(reads, noteUnreadable, [&](const Seat& seat, std::uint64_t offset) {
        noteUnreadable(seat, offset);
        slice.state(engine.blockAt(offset)).skipped.add(seat.role);
    });
}

void decodeBlocks(Engine& engine, Slice& slice, Range blocks) {
    const RoleSet& lost = slice.state(blocks.begin).lost;
    const auto isAlike = [&](const BlockState& state) {
        return state.source == BlockSource::Members && state.lost == lost && state.skipped.empty();
    };
    if (std::ranges::all_of(std::span(slice.states).subspan(slice.slotOf(blocks.begin), blocks.size()), isAlike) &&
        slice.decoder.rebuild(slice.members(blocks.begin), blocks.size() * kBlockSize,
                              lost.indices(engine.dataCount))) {
        return;
    }
    for (std::uint64_t block = blocks.begin; block < blocks.end; ++block) {
        BlockState& state = slice.state(block);
        if (state.source == BlockSource::Members) {
            state.result = slice.decoder.decode(slice.members(block), kBlockSize, state.lost.indices(engine.dataCount));
        }
        if (!state.skipped.empty() && !isCertainWithoutSkipped(state)) {
            refetchBlock(engine, slice, block);
        }
    }
}

void refetchBlock(Engine& engine, Slice& slice, std::uint64_t block) {
    slice.state(block) = {};
    fetchBlocks(engine, slice, {block, block + 1});
    decodeBlocks(engine, slice, {block, block + 1});
}

void healBlocks(Engine& engine, Slice& slice, ReadBack readBack) {
    const auto needsHealing = [](const BlockState& state) { return state.isDamaged() || !state.listed.empty(); };
    if (std::ranges::none_of(slice.states, needsHealing) || !engine.checkMayRepair()) {
        return;
    }
    std::vector<RoleSet> wanted;
    for (BlockState& state : slice.states) {
        state.isRepaired = !wanted.emplace_back(rolesToHeal(engine, state)).empty();
    }
    std::vector<RoleSet> written(wanted.size());
    Transfers writes;
    for (const Seat& seat : slice.roster->seats) {
        for (std::uint64_t block = slice.blocks.begin; block < slice.blocks.end; ++block) {
            if (wanted[slice.slotOf(block)].has(seat.role) &&
                (seat.isAttached || holdsBlock(engine, seat, block, slice.state(block)))) {
                writes.write(seat, engine.offsetOf(block), slice.share(seat.index, block));
                written[slice.slotOf(block)].add(seat.role);
            }
        }
    }
    engine.io.attempt(writes);
    for (std::size_t at = 0; at < writes.size(); ++at) {
        const Range blocks = blocksOfRequest(engine, writes.request(at));
        for (std::uint64_t block = blocks.begin; block < blocks.end && !writes.request(at).result; ++block) {
            slice.state(block).isRepaired = false;
        }
    }
    if (readBack == ReadBack::Yes) {
        readRepairsBack(engine, slice, writes);
    }
    for (std::uint64_t block = slice.blocks.begin; block < slice.blocks.end; ++block) {
        const BlockState& state = slice.state(block);
        if (state.isRepaired && !state.listed.unrebuilt.empty() && engine.lostBlocks.checkRoomToSplit()) {
            engine.lostBlocks.change(
                block, [&](BlockLoss& loss) { loss.unrebuilt = loss.unrebuilt - written[slice.slotOf(block)]; });
        }
    }
}

Error uncorrectableError(const BlockState& state, std::uint64_t volumeOffset) {
    std::string cause = "it is on the list of lost blocks, and stays so until it is overwritten whole";
    if (state.result.verdict == BlockVerdict::Suspects) {
        cause = "more members are wrong there than can be repaired without your word; a scrub names the suspects";
    } else if (!state.result.isReadable()) {
        cause = state.lost.size() > kCorrectionBudget
                    ? fmt::format("{} are all lost there", state.lost.names())
                    : "more members are lost or wrong there than the code can correct";
    }
    return {ErrorCode::Uncorrectable, fmt::format("The block at offset {} cannot be read: {}.", volumeOffset, cause),
            std::nullopt, volumeOffset};
}

} // namespace fivefold
