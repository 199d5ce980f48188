#include "core/array/jobs/scrub.h"

#include "core/array/jobs/liar_policy.h"

#include <algorithm>

namespace fivefold {

Status Scrub::start(const Parts& parts) {
    for (const Role suspect : options_.suspects) {
        FIVEFOLD_TRY(parts.geometry.checkHas(suspect));
    }
    FIVEFOLD_TRY(options_.repair ? parts.access.checkMayRepair() : Status());
    const ScrubState recorded = parts.membership.inspect([](const Assembly& all) { return all.label.scrub; });
    const bool isResuming =
        options_.repair && recorded.isUnfinished && options_.suspects.empty() && !options_.firstStripe;
    earlierUncorrectable_ = isResuming ? recorded.uncorrectableSoFar : 0;
    const std::uint64_t first =
        std::min(options_.firstStripe.value_or(isResuming ? recorded.nextStripe : 0), parts.geometry.stripeCount);
    totals_.report().firstStripe = first;
    progress_ = {.doneBytes = parts.map.count({0, first}) * parts.geometry.stripeBytes(),
                 .totalBytes = parts.map.writtenStripes() * parts.geometry.stripeBytes(),
                 .nextStripe = first};
    return {};
}

Result<bool> Scrub::step(const Parts& parts, StepLimit limit) {
    if (const ActiveSetPtr active = parts.membership.active(); !active->survives) {
        return active->tooManyLost();
    }
    const Range run = parts.map.firstRun({progress_.nextStripe, parts.geometry.stripeCount});
    if (run.empty()) {
        FIVEFOLD_TRY(checkMetadataUpTo(parts, parts.geometry.stripeCount));
        progress_.nextStripe = parts.geometry.stripeCount;
        FIVEFOLD_TRY(finish(parts));
        progress_.totalBytes = progress_.doneBytes;
        return true;
    }
    const Range stripes = parts.stepSize.firstOf(run, limit);
    // First, or the blocks' own reads would mend their checksums unseen.
    FIVEFOLD_TRY(checkMetadataUpTo(parts, stripes.end));
    FIVEFOLD_TRY(totals_.checkBlocks(parts.geometry, parts.checker, parts.geometry.blocksOf(stripes), Activity::Scrub,
                                     [&](Slice& slice) { return scrubSlice(parts, slice); }));
    FIVEFOLD_TRY(restoreChecksums(parts));
    progress_.nextStripe = stripes.end;
    progress_.doneBytes += stripes.size() * parts.geometry.stripeBytes();
    progress_.totalBytes = std::max(progress_.totalBytes, progress_.doneBytes);
    return false;
}

Status Scrub::scrubSlice(const Parts& parts, Slice& slice) {
    parts.checker.decode(slice, slice.blocks);
    for (std::uint64_t block = slice.blocks.begin; block < slice.blocks.end && !options_.suspects.empty(); ++block) {
        FIVEFOLD_TRY(applySuspects(parts, slice, block));
    }
    if (options_.repair) {
        parts.checker.repair(slice, BlockChecker::ReadBack::Yes);
        const auto isRestorable = [&](std::uint64_t block) { return ChecksumRestorer::canRestore(slice.state(block)); };
        forEachRun(slice.blocks, isRestorable, [&](Range run) {
            const std::scoped_lock held(restorableMutex_);
            restorable_.assign(run, true);
        });
    }
    return {};
}

Status Scrub::restoreChecksums(const Parts& parts) {
    for (const auto& run : std::exchange(restorable_, {}).runs()) {
        const Result<std::uint64_t> count = parts.access.checkTakesWrites() ? parts.restorer.restore(run.range) : 0;
        FIVEFOLD_TRY(count);
        totals_.report().blocksGivenChecksums += *count;
    }
    return {};
}

Status Scrub::applySuspects(const Parts& parts, Slice& slice, std::uint64_t block) {
    BlockState& state = slice.state(block);
    if (state.result.isReadable() || state.source != BlockSource::Members) {
        return {};
    }
    const MemberSet lost = state.lost.indices(parts.geometry.dataCount());
    const MemberSet suspects = (RoleSet(options_.suspects) - state.lost).indices(parts.geometry.dataCount());
    // No word of the admin's outweighs a checksum.
    const bool mayFit = !parts.geometry.hasChecksums ||
                        slice.checksumDecoder.matchesWithout(
                            slice.members(block), state.lost | RoleSet(options_.suspects), slice.checksums(block));
    const SuspectFit fit =
        mayFit ? slice.decoder.assess(slice.members(block), kBlockSize, lost, suspects) : SuspectFit::DoesNotFit;
    const std::scoped_lock held(suspectsMutex_);
    JobReport& report = totals_.report();
    ++(fit == SuspectFit::Unique      ? report.suspectsFitAlone
       : fit == SuspectFit::Ambiguous ? report.suspectsFitWithRivals
                                      : report.suspectsDoNotFit);
    if (!options_.repair || fit == SuspectFit::DoesNotFit ||
        (fit == SuspectFit::Ambiguous && !options_.saveBeforeForcing)) {
        return {};
    }

    std::vector<std::vector<std::uint8_t>> before;
    for (const int index : suspects) {
        const Bytes share = slice.share(index, block);
        before.emplace_back(share.begin(), share.end());
        if (fit == SuspectFit::Ambiguous) {
            FIVEFOLD_TRY(options_.saveBeforeForcing(Role::at(index, parts.geometry.dataCount()),
                                                    parts.layout.offsetOf(block), share));
        }
    }
    if (!slice.decoder.decode(slice.members(block), kBlockSize, unite(lost, suspects)).isReadable()) {
        return fail(ErrorCode::Uncorrectable, Message::tr("Block {} fits the suspects but does not decode.", block));
    }
    FIVEFOLD_ASSERT(slice.decoder.isClean(slice.members(block), kBlockSize));
    state.result.verdict = BlockVerdict::Located;
    state.result.suspects.clear();
    for (std::size_t at = 0; at < suspects.size(); ++at) {
        if (!std::ranges::equal(before[at], slice.share(suspects[at], block))) {
            state.result.wrong.push_back(suspects[at]);
        }
    }
    return {};
}

Status Scrub::checkMetadataUpTo(const Parts& parts, std::uint64_t stripe) {
    FIVEFOLD_ASSERT(progress_.nextStripe <= stripe);
    FIVEFOLD_ASSERT(stripe <= parts.geometry.stripeCount);
    const Range passed{progress_.nextStripe, stripe};
    const bool isFirstStep = !std::exchange(hasMended_, true);
    const bool mends = options_.repair && parts.access.checkMayRepair();
    if (mends) {
        const Result<std::size_t> mended = parts.map.mend(AllocationMap::stripesToMend(passed, isFirstStep));
        FIVEFOLD_TRY(mended);
        mendedCopies_ += *mended;
    }
    return parts.checksums.check(parts.checksums.blocksToCheck(passed, isFirstStep), kFirstStamp,
                                 mends ? PageStore::Mend::Yes : PageStore::Mend::No, totals_.report().badChecksumPages);
}

Status Scrub::record(const Parts& parts, const std::function<void(Assembly&)>& edit) {
    // With five lost nothing is checked, and a label would write the fifth member off.
    if (!options_.repair || !parts.access.checkTakesWrites()) {
        return {};
    }
    const JobReport& report = totals_.report();
    return parts.committer.recordAfterFlush([&](Assembly& assembly) {
        ScrubState& scrub = assembly.label.scrub;
        scrub.isUnfinished = true;
        scrub.nextStripe = progress_.nextStripe;
        scrub.uncorrectableSoFar = earlierUncorrectable_ + report.blocksUncorrectable;
        for (MemberRecord& record : assembly.label.members) {
            record.isWrongInThisScrub |= assembly.isWhole(record) && report.wrong.contains(record.role());
        }
        edit(assembly);
    });
}

Status Scrub::save(const Parts& parts) {
    return record(parts, [](Assembly&) {});
}

Status Scrub::cancel(const Parts& parts) {
    return record(parts, [](Assembly& assembly) {
        ScrubState& scrub = assembly.label.scrub;
        scrub = {.lastFinishedAt = scrub.lastFinishedAt,
                 .lastUncorrectable = std::max(scrub.lastUncorrectable, scrub.uncorrectableSoFar)};
    });
}

Status Scrub::finish(const Parts& parts) {
    if (options_.repair && parts.access.checkTakesWrites()) {
        parts.lostBlocks.markForRewrite();
    }
    std::optional<Role> liar;
    const std::int64_t now = parts.clock.unixSeconds();
    FIVEFOLD_TRY(record(parts, [&](Assembly& assembly) {
        ScrubState& scrub = assembly.label.scrub;
        scrub = {.lastFinishedAt = now, .lastUncorrectable = scrub.uncorrectableSoFar};
        if (const JobReport& report = totals_.report(); report.firstStripe == 0) {
            assembly.label.checksumGaps = {report.blocksWithoutChecksums - report.blocksGivenChecksums,
                                           totals_.blocksContradicted()};
        }
        liar = failPersistentLiar(assembly, totals_.repairsThatDidNotHold(), scrub.lastUncorrectable > 0);
    }));
    if (liar) {
        parts.monitor.notice(
            NoticeKind::MemberFailed, liar,
            Message::tr("{} has failed: it keeps returning wrong data after being repaired.", liar->name()));
    }
    if (mendedCopies_ > 0) {
        parts.monitor.notice(
            NoticeKind::MetadataMended, std::nullopt,
            Message::tr("Damaged copies of the allocation map's pages were mended: {}.", mendedCopies_));
    }
    return {};
}

} // namespace fivefold
