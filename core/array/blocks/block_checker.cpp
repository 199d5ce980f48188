#include "core/array/blocks/block_checker.h"

#include "core/codec/correction_rule.h"

#include <algorithm>

// Reading and decoding. Repairs are in block_repair.cpp.
namespace fivefold {
namespace {

/// Skipping a share does not lower the number of members that may be wrong. The result stands only if no
/// other codeword could be that close to the shares that were read.
bool isCertainWithoutSkipped(const BlockState& state) {
    const int mostWrong = kSyndromeRule.mostWrong((state.lost - state.skipped).size());
    return state.result.isReadable() &&
           state.lost.size() + std::ssize(state.result.wrong) + mostWrong <= kCorrectionBudget;
}

/// How many members a read may go without, beside those that are lost. The checks that remain must still detect as many
/// wrong members as the code would have corrected, and at least one check must remain.
int mostLateBeside(int lostCount) {
    const int checksToKeep = std::max(kSyndromeRule.mostWrong(lostCount), 1);
    return std::max(kCorrectionBudget - lostCount - checksToKeep, 0);
}

bool isCertainWithoutLate(const BlockState& state) {
    return state.late.empty() || (state.result.verdict == BlockVerdict::Clean && state.unreadable.empty() &&
                                  state.late.size() <= mostLateBeside((state.lost - state.late).size()));
}

} // namespace

std::vector<Range> BlockChecker::cut(const std::vector<Range>& runs) const {
    std::vector<Range> cuts;
    for (const Range run : runs) {
        FIVEFOLD_ASSERT(parts_.geometry.blocksOf(parts_.geometry.allStripes()).covers(run));
        std::ranges::copy(parts_.slices.cut(run), std::back_inserter(cuts));
    }
    return cuts;
}

Status BlockChecker::runSlices(const std::vector<Range>& cuts, Wait wait,
                               const std::function<Status(Slice&, std::size_t)>& work) {
    return parts_.workers.forEach(cuts.size(), [&](std::size_t at) {
        const Range blocks = cuts[at];
        auto turn = parts_.slices.isLong(blocks) ? std::unique_lock(longReadOrder_) : std::unique_lock<std::mutex>();
        const auto lock = stripeLocks_.shared(parts_.geometry.stripesOf(blocks));
        const SlicePool::Loan slice = parts_.slices.borrow(blocks.size());
        slice->reset(blocks);
        fetch(*slice, blocks, wait, [&] { turn = {}; });
        return work(*slice, at);
    });
}

Status BlockChecker::forEachSlice(const std::vector<Range>& runs, const SliceWork& work) {
    return runSlices(cut(runs), Wait::ForAll, [&](Slice& slice, std::size_t) { return work(slice); });
}

Status BlockChecker::checkSlices(const std::vector<Range>& runs, Activity activity, Findings& findings,
                                 const SliceWork& work) {
    return runAndReport(runs, Wait::ForAll, activity, findings, work);
}

Status BlockChecker::readSlices(const std::vector<Range>& runs, const SliceWork& work) {
    Findings findings;
    return runAndReport(runs, Wait::NotForTheLate, Activity::Read, findings, [&](Slice& slice) {
        decode(slice, slice.blocks);
        if (parts_.safeguards.boundLateMembers && !std::ranges::all_of(slice.states, isCertainWithoutLate)) {
            slice.reset(slice.blocks);
            fetch(slice, slice.blocks);
            decode(slice, slice.blocks);
        }
        repair(slice);
        return work(slice);
    });
}

bool BlockChecker::recheckLateFailure() {
    const std::optional<Extent> failed = parts_.io.takeFailedLateRead();
    if (failed) {
        const Range blocks{parts_.layout.blockAt(failed->offset),
                           parts_.layout.blockAt(failed->offset + failed->length)};
        Findings findings;
        std::ignore = checkSlices({blocks}, Activity::Read, findings, [&](Slice& slice) {
            decode(slice, slice.blocks);
            repair(slice);
            return Status();
        });
    }
    return failed.has_value();
}

Status BlockChecker::runAndReport(const std::vector<Range>& runs, Wait wait, Activity activity, Findings& findings,
                                  const SliceWork& work) {
    const std::vector<Range> cuts = cut(runs);
    std::vector<Findings> bySlice(cuts.size());
    Status status = runSlices(cuts, wait, [&](Slice& slice, std::size_t at) {
        Status worked = work(slice);
        bySlice[at] = Findings(slice, parts_.geometry.dataCount(), activity);
        return worked;
    });
    findings = {};
    for (Findings& part : bySlice) {
        findings.append(std::move(part));
    }
    findings.reportTo(parts_.monitor);
    return status;
}

void BlockChecker::lookUp(Slice& slice, Range blocks) {
    const Range stripes = parts_.geometry.stripesOf(blocks);
    const std::vector<Stamp> stamps = parts_.map.stamps(stripes);
    for (std::uint64_t block = blocks.begin; block < blocks.end; ++block) {
        BlockState& state = slice.state(block);
        state.stamp = stamps[block / parts_.geometry.blocksPerChunk() - stripes.begin];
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
}

bool BlockChecker::holdsBlock(const ActiveMember& member, std::uint64_t block, const BlockState& state) const {
    return member.backlog.holds(block / parts_.geometry.blocksPerChunk(), state.stamp);
}

/// Leaves every member that is not to be read marked as lost.
Transfers BlockChecker::planReads(Slice& slice, Range blocks) const {
    const RoleSet everyone = RoleSet::everyone(parts_.geometry.dataCount());
    for (std::uint64_t block = blocks.begin; block < blocks.end; ++block) {
        if (BlockState& state = slice.state(block); state.source == BlockSource::Members) {
            state.lost = everyone;
        }
    }
    Transfers reads;
    for (const ActiveMember& member : slice.active->members) {
        const auto claim = [&](std::uint64_t block) {
            BlockState& state = slice.state(block);
            const bool isWanted = state.lost.has(member.role) && !state.listed.unrebuilt.has(member.role) &&
                                  (member.backlog.empty() || holdsBlock(member, block, state));
            if (isWanted) {
                state.lost.remove(member.role);
            }
            return isWanted;
        };
        forEachRun(blocks, claim, [&](Range run) {
            reads.read(member, parts_.layout.offsetOf(run.begin),
                       slice.buffer.share(member.index, slice.slotOf(run.begin), run.size()));
        });
    }
    return reads;
}

std::size_t BlockChecker::mostLateIn(const Slice& slice) const {
    int lostCount = 0;
    for (const BlockState& state : slice.states) {
        lostCount = std::max(lostCount, state.lost.size());
    }
    return parts_.safeguards.boundLateMembers ? mostLateBeside(lostCount) : std::max(kCorrectionBudget - lostCount, 0);
}

void BlockChecker::fetch(Slice& slice, Range blocks, Wait wait, std::function<void()> onQueued) {
    FIVEFOLD_ASSERT(slice.blocks.covers(blocks));
    FIVEFOLD_ASSERT(stripeLocks_.isHeld(parts_.geometry.stripesOf(blocks)));
    lookUp(slice, blocks);
    // Taken after the batch was consulted, so that a member that missed a commit's write is not in it.
    slice.active = parts_.membership.active();
    Transfers reads = planReads(slice, blocks);
    const bool mayBeLate = wait == Wait::NotForTheLate && slice.active->hasDrives();
    reads.setOptions({.mostLate = mayBeLate ? mostLateIn(slice) : 0, .onQueued = std::move(onQueued)});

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

void BlockChecker::decode(Slice& slice, Range blocks) {
    FIVEFOLD_ASSERT(!blocks.empty());
    FIVEFOLD_ASSERT(slice.blocks.covers(blocks));
    const RoleSet& lost = slice.state(blocks.begin).lost;
    const auto isAlike = [&](const BlockState& state) {
        return state.source == BlockSource::Members && state.lost == lost && state.skipped.empty();
    };
    if (std::ranges::all_of(std::span(slice.states).subspan(slice.slotOf(blocks.begin), blocks.size()), isAlike) &&
        slice.decoder.rebuild(slice.members(blocks.begin), blocks.size() * kBlockSize,
                              lost.indices(parts_.geometry.dataCount()))) {
        return;
    }
    for (std::uint64_t block = blocks.begin; block < blocks.end; ++block) {
        BlockState& state = slice.state(block);
        if (state.source == BlockSource::Members) {
            state.result =
                slice.decoder.decode(slice.members(block), kBlockSize, state.lost.indices(parts_.geometry.dataCount()));
        }
        FIVEFOLD_ASSERT((state.unreadable - state.lost).empty());
        // With a late member too, the caller decides, for the whole slice at once.
        if (!state.skipped.empty() && state.late.empty() && !isCertainWithoutSkipped(state)) {
            refetch(slice, block);
        }
    }
}

void BlockChecker::refetch(Slice& slice, std::uint64_t block) {
    slice.state(block) = {};
    fetch(slice, {block, block + 1});
    FIVEFOLD_ASSERT(slice.state(block).skipped.empty());
    decode(slice, {block, block + 1});
}

Error uncorrectableError(const BlockState& state, std::uint64_t volumeOffset) {
    Message cause = Message::tr("it is on the list of lost blocks, and stays so until it is overwritten whole");
    if (state.result.verdict == BlockVerdict::Suspects) {
        cause = Message::tr(
            "more members are wrong there than can be repaired without your word; a scrub names the suspects");
    } else if (!state.result.isReadable()) {
        cause = state.lost.size() > kCorrectionBudget
                    ? Message::tr("{} are all lost there", state.lost.names())
                    : Message::tr("more members are lost or wrong there than the code can correct");
    }
    return {ErrorCode::Uncorrectable, Message::tr("The block at offset {} cannot be read: {}.", volumeOffset, cause),
            std::nullopt, volumeOffset};
}

} // namespace fivefold
