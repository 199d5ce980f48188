#include "core/array/blocks/block_checker.h"

// The part of BlockChecker that runs work on slices. The other files of this folder fetch, decode and repair.
namespace fivefold {

std::vector<Range> BlockChecker::cut(const std::vector<Range>& runs) const {
    std::vector<Range> cuts;
    for (const Range run : runs) {
        FIVEFOLD_ASSERT(parts_.geometry.blocksOf(parts_.geometry.allStripes()).covers(run));
        std::ranges::copy(parts_.slices.cut(run), std::back_inserter(cuts));
    }
    return cuts;
}

Status BlockChecker::runSlices(const std::vector<Range>& cuts, const Load& load,
                               const std::function<Status(Slice&, std::size_t)>& work) {
    return parts_.workers.forEach(cuts.size(), [&](std::size_t at) {
        const Range blocks = cuts[at];
        auto turn = parts_.slices.isLong(blocks) ? std::unique_lock(longReadOrder_) : std::unique_lock<std::mutex>();
        const auto lock = stripeLocks_.shared(parts_.geometry.stripesOf(blocks));
        const SlicePool::Loan slice = parts_.slices.borrow(blocks.size());
        slice->reset(blocks);
        load(*slice, [&] { turn = {}; });
        return work(*slice, at);
    });
}

BlockChecker::Load BlockChecker::fetchAll() {
    return [this](Slice& slice, std::function<void()> onQueued) {
        fetch(slice, slice.blocks, Wait::ForAll, std::move(onQueued));
    };
}

Status BlockChecker::forEachSlice(const std::vector<Range>& runs, const SliceWork& work) {
    return runSlices(cut(runs), fetchAll(), [&](Slice& slice, std::size_t) { return work(slice); });
}

Status BlockChecker::checkSlices(const std::vector<Range>& runs, Activity activity, Findings& findings,
                                 const SliceWork& work) {
    return runAndReport(runs, fetchAll(), activity, findings, work);
}

Status BlockChecker::readSlices(const std::vector<Range>& runs, const Wanted& wanted, const SliceWork& work) {
    const auto loadWanted = [&](Slice& slice, std::function<void()> onQueued) {
        load(slice, slice.blocks, wanted, Wait::NotForTheLate, std::move(onQueued));
    };
    const auto isCertain = [this](const BlockState& state) { return isCertainWithoutLate(state); };
    Findings findings;
    return runAndReport(runs, loadWanted, Activity::Read, findings, [&](Slice& slice) {
        if (parts_.safeguards.boundLateMembers && !std::ranges::all_of(slice.states, isCertain)) {
            slice.reset(slice.blocks);
            load(slice, slice.blocks, wanted);
        }
        repair(slice);
        return work(slice);
    });
}

bool BlockChecker::recheckLateFailure() {
    const std::optional<Extent> failed = parts_.io.takeFailedLateRead();
    // What lies before the data is left to the next read of it.
    if (failed && failed->offset >= parts_.layout.dataOffset()) {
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

Status BlockChecker::runAndReport(const std::vector<Range>& runs, const Load& load, Activity activity,
                                  Findings& findings, const SliceWork& work) {
    const std::vector<Range> cuts = cut(runs);
    std::vector<Findings> bySlice(cuts.size());
    Status status = runSlices(cuts, load, [&](Slice& slice, std::size_t at) {
        Status worked = work(slice);
        bySlice[at] = Findings(slice, parts_.geometry, activity);
        return worked;
    });
    findings = {};
    for (Findings& part : bySlice) {
        findings.append(std::move(part));
    }
    findings.reportTo(parts_.monitor);
    return status;
}

Error uncorrectableError(const BlockState& state, Role role, std::uint64_t volumeOffset) {
    Message cause = Message::tr("it is on the list of lost blocks, and stays so until it is overwritten whole");
    if (state.holdsUncheckedDataOf(role)) {
        cause = state.checksums.contradicted.has(role)
                    ? Message::tr("its checksum is lost, and it may be older than what was last written there")
                    : Message::tr("its checksum is lost, and too few members are left there to check it");
    } else if (state.result.verdict == BlockVerdict::Suspects) {
        cause = Message::tr(
            "more members are wrong there than can be repaired without your word; a scrub names the suspects");
    } else if (!state.result.isReadable() && state.checksums.failed.has(role)) {
        cause = Message::tr("{} does not match its checksum there, and the other members cannot make up for it", role);
    } else if (!state.result.isReadable() && !state.checksums.verified.has(role)) {
        cause = state.lost.size() > kCorrectionBudget
                    ? Message::tr("{} are all lost there", state.lost.names())
                    : Message::tr("more members are lost or wrong there than the code can correct");
    }
    return {ErrorCode::Uncorrectable, Message::tr("The block at offset {} cannot be read: {}.", volumeOffset, cause),
            std::nullopt, volumeOffset};
}

} // namespace fivefold
