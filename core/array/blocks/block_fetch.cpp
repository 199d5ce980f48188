#include "core/array/blocks/block_checker.h"

// The part of BlockChecker that finds blocks, and reads their shares.
namespace fivefold {
namespace {

/// How many members a read may go without, beside those that are lost. The checks that remain must still detect as many
/// wrong members as the code would have corrected, and at least one check must remain.
int mostLateBeside(int lostCount) {
    const int checksToKeep = std::max(kSyndromeRule.mostWrong(lostCount), 1);
    return std::max(kCorrectionBudget - lostCount - checksToKeep, 0);
}

constexpr int kLateReadsBeforeReadingParity = 2;

bool areVerified(Slice& slice, std::uint64_t block, const RoleSet& roles) {
    const std::span expected = slice.checksums(block);
    return slice.state(block).lost.empty() && std::ranges::all_of(roles.roles(), [&](Role role) {
               const int index = role.index(static_cast<int>(expected.size()));
               return treeChecksumOf(slice.share(index, block)) == expected[index];
           });
}

} // namespace

void BlockChecker::lookUp(Slice& slice, Range blocks) {
    const Range stripes = parts_.geometry.stripesOf(blocks);
    FIVEFOLD_ASSERT(slice.blocks.covers(blocks));
    FIVEFOLD_ASSERT(stripeLocks_.isHeld(stripes));
    const std::vector<Stamp> stamps = parts_.map.stamps(stripes);
    for (std::uint64_t block = blocks.begin; block < blocks.end; ++block) {
        BlockState& state = slice.state(block);
        const std::uint64_t stripe = block / parts_.geometry.blocksPerChunk();
        // Under a page of the map that was lost, even the gap of an expansion counts as written.
        state.stamp = parts_.geometry.holdsVolume({stripe, stripe + 1}) ? stamps[stripe - stripes.begin] : kUnwritten;
        state.source = state.stamp == kUnwritten ? BlockSource::Unwritten : BlockSource::Members;
    }
    parts_.replay.fill(slice, blocks);
    const auto isFromJournal = [&](const BlockState& state) {
        return state.source == BlockSource::Memory && !parts_.replay.empty();
    };
    // The batch comes before the list: a commit updates the list first, and empties the batch last.
    parts_.batch.fill(slice, blocks);
    for (const auto& [listed, loss] : parts_.lostBlocks.runs(blocks)) {
        for (std::uint64_t block = listed.begin; block < listed.end; ++block) {
            BlockState& state = slice.state(block);
            if (state.source == BlockSource::Members || isFromJournal(state)) {
                state.listed = loss;
            }
        }
    }
    const RoleSet everyone = RoleSet::everyone(parts_.geometry.dataCount());
    for (std::uint64_t block = blocks.begin; block < blocks.end; ++block) {
        BlockState& state = slice.state(block);
        state.unread = state.source == BlockSource::Members ? everyone : RoleSet();
    }
    // Taken after the batch was consulted, so that a member that missed a commit's write is not in it.
    slice.active = parts_.membership.active();
}

bool BlockChecker::holdsBlock(const ActiveMember& member, std::uint64_t block, const BlockState& state) const {
    return member.backlog.holds(block / parts_.geometry.blocksPerChunk(), state.stamp);
}

void BlockChecker::lookUpChecksums(Slice& slice, Range blocks, const RoleSet& roles) {
    const MemberSet members = (roles - RoleSet::allParity()).indices(parts_.geometry.dataCount());
    const auto isInPlace = [&](std::uint64_t block) { return slice.state(block).source == BlockSource::Members; };
    forEachRun(members.empty() ? Range() : blocks, isInPlace,
               [&](Range run) { parts_.checksums.lookUp(run, members, slice.checksums(run)); });
}

/// Leaves those of `roles` that are not to be read marked as lost.
Transfers BlockChecker::planReads(Slice& slice, Range blocks, std::vector<RoleSet> roles) const {
    RoleSet anyOfThem;
    for (std::uint64_t block = blocks.begin; block < blocks.end; ++block) {
        BlockState& state = slice.state(block);
        RoleSet& toRead = roles[block - blocks.begin];
        toRead = toRead & state.unread;
        state.unread = state.unread - toRead;
        state.lost |= toRead;
        toRead = toRead - state.listed.unrebuilt;
        anyOfThem |= toRead;
    }
    Transfers reads;
    for (const ActiveMember& member : slice.active->members) {
        const auto claim = [&](std::uint64_t block) {
            BlockState& state = slice.state(block);
            RoleSet& toRead = roles[block - blocks.begin];
            const bool isWanted =
                toRead.has(member.role) && (member.backlog.empty() || holdsBlock(member, block, state));
            if (isWanted) {
                toRead.remove(member.role);
                state.lost.remove(member.role);
            }
            return isWanted;
        };
        forEachRun(anyOfThem.has(member.role) ? blocks : Range(), claim, [&](Range run) {
            reads.read(member, parts_.layout.offsetOf(run.begin),
                       slice.buffer.share(member.index, slice.slotOf(run.begin), run.size()));
        });
    }
    return reads;
}

IoRunner::Options BlockChecker::patienceFor(const Slice& slice) const {
    int lostCount = 0;
    for (const BlockState& state : slice.states) {
        lostCount = std::max(lostCount, (state.lost | (slice.active->lost & state.unread)).size());
    }
    const int checksLeft = std::max(kCorrectionBudget - lostCount, 0);
    if (!parts_.geometry.hasChecksums) {
        return {.mostLate = static_cast<std::size_t>(parts_.safeguards.boundLateMembers ? mostLateBeside(lostCount)
                                                                                        : checksLeft)};
    }
    return {.mostLate = static_cast<std::size_t>(std::min(checksLeft, 2)), .isPatient = true};
}

bool BlockChecker::isCertainWithoutLate(const BlockState& state) const {
    if (state.late.empty() || parts_.geometry.hasChecksums) {
        return state.late.empty() || (state.result.isReadable() && !state.checksums.lacksAny());
    }
    return state.result.verdict == BlockVerdict::Clean && state.unreadable.empty() &&
           state.late.size() <= mostLateBeside((state.lost - state.late).size());
}

void BlockChecker::fetch(Slice& slice, Range blocks, Wait wait, std::function<void()> onQueued) {
    const RoleSet everyone = RoleSet::everyone(parts_.geometry.dataCount());
    lookUp(slice, blocks);
    if (parts_.geometry.hasChecksums) {
        lookUpChecksums(slice, blocks, everyone);
    }
    readShares(slice, blocks, std::vector(blocks.size(), everyone), wait, std::move(onQueued));
}

void BlockChecker::load(Slice& slice, Range blocks, const Wanted& wanted, Wait wait, std::function<void()> onQueued) {
    if (parts_.geometry.hasChecksums) {
        loadByChecksums(slice, blocks, wanted, wait, std::move(onQueued));
    } else {
        fetch(slice, blocks, wait, std::move(onQueued));
        decode(slice, blocks);
    }
}

/// Reads the wanted shares alone, and then the whole of each block in which one of them is in doubt.
void BlockChecker::loadByChecksums(Slice& slice, Range blocks, const Wanted& wanted, Wait wait,
                                   std::function<void()> onQueued) {
    const RoleSet everyone = RoleSet::everyone(parts_.geometry.dataCount());
    const bool isStream = wait == Wait::NotForTheLate && parts_.slices.isLong(blocks);
    const bool expectsLateness = isStream && lateReadsInARow_ >= kLateReadsBeforeReadingParity;
    lookUp(slice, blocks);
    std::vector<RoleSet> roles(blocks.size());
    RoleSet anyOfThem;
    for (std::uint64_t block = blocks.begin; block < blocks.end; ++block) {
        if (const BlockState& state = slice.state(block); state.source == BlockSource::Members) {
            const RoleSet own = wanted(block);
            const bool needsAll =
                expectsLateness || !(own & slice.active->lost).empty() || !state.listed.unrebuilt.empty();
            anyOfThem |= roles[block - blocks.begin] = needsAll ? everyone : own;
        }
    }
    lookUpChecksums(slice, blocks, anyOfThem);
    readShares(slice, blocks, roles, wait, std::move(onQueued));

    bool isAnyInDoubt = false;
    RoleSet late;
    for (std::uint64_t block = blocks.begin; block < blocks.end; ++block) {
        RoleSet& ofBlock = roles[block - blocks.begin];
        const bool isInDoubt = !slice.state(block).unread.empty() && !areVerified(slice, block, ofBlock);
        ofBlock = isInDoubt ? everyone : RoleSet();
        isAnyInDoubt |= isInDoubt;
        late |= slice.state(block).late;
    }
    if (isStream) {
        lateReadsInARow_ =
            (late - RoleSet::allParity()).empty() ? 0 : std::min(lateReadsInARow_ + 1, kLateReadsBeforeReadingParity);
    }
    if (isAnyInDoubt) {
        lookUpChecksums(slice, blocks, everyone);
        readShares(slice, blocks, std::move(roles), wait, {});
    }
    const auto isWhole = [&](std::uint64_t block) { return slice.state(block).unread.empty(); };
    forEachRun(blocks, isWhole, [&](Range run) { decode(slice, run); });
}

void BlockChecker::readShares(Slice& slice, Range blocks, std::vector<RoleSet> roles, Wait wait,
                              std::function<void()> onQueued) {
    Transfers reads = planReads(slice, blocks, std::move(roles));
    const bool mayBeLate = wait == Wait::NotForTheLate && slice.active->hasDrives();
    IoRunner::Options options = mayBeLate ? patienceFor(slice) : IoRunner::Options();
    options.onQueued = std::move(onQueued);
    reads.setOptions(std::move(options));

    const auto noteUnreadable = [&](const ActiveMember& member, std::uint64_t offset) {
        BlockState& state = slice.state(parts_.layout.blockAt(offset));
        state.lost.add(member.role);
        const ActiveSetPtr now = parts_.membership.active();
        if (now == slice.active || std::ranges::count(now->members, member.id, &ActiveMember::id) != 0) {
            state.unreadable.add(member.role);
        }
    };
    parts_.io.readAroundBadSectors(reads, noteUnreadable, [&](const ActiveMember& member, std::uint64_t offset) {
        noteUnreadable(member, offset);
        slice.state(parts_.layout.blockAt(offset)).skipped.add(member.role);
    });
    for (std::size_t at = 0; at < reads.size(); ++at) {
        const Range late = reads.request(at).isLate ? blocksOf(reads.request(at)) : Range{};
        for (std::uint64_t block = late.begin; block < late.end; ++block) {
            slice.state(block).late.add(reads.member(at).role);
            slice.state(block).lost.add(reads.member(at).role);
        }
    }
}

} // namespace fivefold
