#include "core/array/blocks/block_checker.h"

#include <algorithm>
#include <cstring>

// The part of BlockChecker that writes corrections back.
namespace fivefold {

RoleSet BlockChecker::rolesToRepair(const BlockState& state) const {
    if (state.source != BlockSource::Members || !state.result.isReadable()) {
        return {};
    }
    FIVEFOLD_ASSERT(state.unread.empty() || (!state.isDamaged() && state.listed.unrebuilt.empty()));
    // A share that was solved from unchecked ones would make them look checked.
    if (!state.checksums.uncovered.empty()) {
        return {};
    }
    // The member that the syndromes blame there may be the only one with the newest data.
    if (!state.checksums.contradicted.empty()) {
        return state.checksums.failed | state.unreadable | state.listed.unrebuilt;
    }
    return RoleSet(state.result.wrong, parts_.geometry.dataCount()) | state.unreadable | state.listed.unrebuilt;
}

Range BlockChecker::blocksOf(const IoRequest& request) const {
    return {parts_.layout.blockAt(request.offset), parts_.layout.blockAt(request.offset + request.length)};
}

/// Catches a member that acknowledges writes and drops them.
void BlockChecker::readRepairsBack(Slice& slice, const Transfers& writes) {
    const AlignedBuffer copy(slice.buffer.capacity() * kBlockSize);
    for (std::size_t at = 0; at < writes.size(); ++at) {
        const IoRequest& written = writes.request(at);
        const Range blocks = blocksOf(written);
        Transfers reads;
        reads.read(writes.member(at), written.offset, copy.bytes().first(written.length));
        std::vector<bool> isUnreadable(blocks.size());
        const auto noteUnreadable = [&](const ActiveMember&, std::uint64_t offset) {
            isUnreadable[parts_.layout.blockAt(offset) - blocks.begin] = true;
        };
        parts_.io.readAroundBadSectors(reads, noteUnreadable, noteUnreadable);
        for (std::size_t slot = 0; slot < blocks.size(); ++slot) {
            BlockState& state = slice.state(blocks.begin + slot);
            if (isUnreadable[slot]) {
                state.isRepaired = false;
            } else if (std::memcmp(copy.data() + slot * kBlockSize, written.bytes + slot * kBlockSize, kBlockSize) !=
                       0) {
                state.isRepaired = false;
                state.didNotHold.add(writes.member(at).role);
            }
        }
    }
}

void BlockChecker::repair(Slice& slice, ReadBack readBack) {
    const auto needsRepair = [](const BlockState& state) { return state.isDamaged() || !state.listed.empty(); };
    if (std::ranges::none_of(slice.states, needsRepair) || !parts_.access.checkMayRepair()) {
        return;
    }
    FIVEFOLD_ASSERT(stripeLocks_.isHeld(parts_.geometry.stripesOf(slice.blocks)));
    std::vector<RoleSet> wanted;
    for (std::uint64_t block = slice.blocks.begin; block < slice.blocks.end; ++block) {
        BlockState& state = slice.state(block);
        state.isRepaired = !wanted.emplace_back(rolesToRepair(state)).empty();
        FIVEFOLD_ASSERT(state.late.empty() || state.result.wrong.empty() || parts_.geometry.hasChecksums ||
                        !parts_.safeguards.boundLateMembers);
        FIVEFOLD_ASSERT(!state.isRepaired || slice.decoder.isClean(slice.members(block), kBlockSize));
    }
    std::vector<RoleSet> written(wanted.size());
    FIVEFOLD_ASSERT(slice.active != nullptr);
    Transfers writes;
    for (const ActiveMember& member : slice.active->members) {
        for (std::uint64_t block = slice.blocks.begin; block < slice.blocks.end; ++block) {
            if (wanted[slice.slotOf(block)].has(member.role) &&
                (member.isAttached || holdsBlock(member, block, slice.state(block)))) {
                writes.write(member, parts_.layout.offsetOf(block), slice.share(member.index, block));
                written[slice.slotOf(block)].add(member.role);
            }
        }
    }
    parts_.io.attempt(writes);
    for (std::size_t at = 0; at < writes.size(); ++at) {
        const Range blocks = blocksOf(writes.request(at));
        for (std::uint64_t block = blocks.begin; block < blocks.end && !writes.request(at).result; ++block) {
            slice.state(block).isRepaired = false;
        }
    }
    if (readBack == ReadBack::Yes) {
        readRepairsBack(slice, writes);
    }
    for (std::uint64_t block = slice.blocks.begin; block < slice.blocks.end; ++block) {
        const BlockState& state = slice.state(block);
        if (state.isRepaired && !state.listed.unrebuilt.empty() && parts_.lostBlocks.checkRoomToSplit()) {
            parts_.lostBlocks.change(
                block, [&](BlockLoss& loss) { loss.unrebuilt = loss.unrebuilt - written[slice.slotOf(block)]; });
        }
    }
}

} // namespace fivefold
