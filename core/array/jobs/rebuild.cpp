#include "core/array/jobs/rebuild.h"

#include <algorithm>

namespace fivefold {
namespace {

/// The two parts of a backlog, from `firstStripe` on, each with the least stamp that the member missed there.
std::array<std::pair<Range, Stamp>, 2> backlogParts(const Rebuild::Parts& parts, const Backlog& backlog,
                                                    std::uint64_t firstStripe) {
    const Range rest{firstStripe, parts.geometry.stripeCount};
    return {std::pair(rest.within({0, backlog.boundary}), backlog.missedFromBelow),
            std::pair(rest.within({backlog.boundary, rest.end}), backlog.missedFrom)};
}

/// Empty, at the end of the array, where nothing is left.
Range nextMissedRun(const Rebuild::Parts& parts, const Backlog& backlog) {
    for (const auto& [stripes, least] : backlogParts(parts, backlog, backlog.nextStripe)) {
        if (const Range run = parts.map.firstRun(stripes, least); !run.empty()) {
            return run;
        }
    }
    return {parts.geometry.stripeCount, parts.geometry.stripeCount};
}

void keepRebuildPlaces(Assembly& assembly) {
    for (MemberRecord& record : assembly.label.members) {
        if (record.isAttached && !record.backlog.empty() && assembly.isUsable(record)) {
            record.backlog.nextStripe = assembly.deviceOf(record)->nextStripe;
        }
    }
}

void releaseNeedlessCopies(Assembly& assembly) {
    RoleSet whole;
    for (const MemberRecord& record : std::vector(assembly.label.members)) {
        if (!record.isSpare() && whole.has(record.role())) {
            assembly.remove(record.id);
        } else if (assembly.isWhole(record)) {
            whole.add(record.role());
        }
    }
}

/// Marks the member whole, and retires the one that it replaces. Says whether there was one.
bool completeMember(Assembly& assembly, const Uuid& id) {
    auto& members = assembly.label.members;
    const auto record = std::ranges::find(members, id, &MemberRecord::id);
    FIVEFOLD_ASSERT(record != members.end());
    record->backlog = {};
    assembly.devices.at(id).nextStripe = 0;
    const auto predecessor = std::ranges::find(members, record->roleSlot, &MemberRecord::roleSlot);
    if (predecessor == record) {
        return false;
    }
    assembly.remove(predecessor->id);
    return true;
}

} // namespace

Status Rebuild::start(const Parts& parts) {
    std::uint64_t mostLeft = 0;
    const ActiveSetPtr active = parts.membership.active();
    lostAtStart_ = active->lost;
    for (const ActiveMember& member : active->members) {
        if (!member.isBeingRebuilt()) {
            continue;
        }
        targetIds_.push_back(member.id);
        if (parts.geometry.hasChecksums && !active->survives && member.backlog.missedFrom > kFirstStamp) {
            orphansFrom_ = std::min(orphansFrom_.value_or(kMissedNothing), member.backlog.missedFrom);
        }
        const auto bytesFrom = [&](std::uint64_t firstStripe) {
            std::uint64_t count = 0;
            for (const auto& [stripes, least] : backlogParts(parts, member.backlog, firstStripe)) {
                count += parts.map.count(stripes, least);
            }
            return count * parts.geometry.stripeBytes();
        };
        if (const std::uint64_t left = bytesFrom(member.backlog.nextStripe); left >= mostLeft) {
            mostLeft = left;
            const std::uint64_t total = bytesFrom(0);
            progress_ = {total - std::min(left, total), total, member.backlog.nextStripe};
        }
    }
    totals_.report().firstStripe = progress_.nextStripe;
    return {};
}

Result<bool> Rebuild::step(const Parts& parts, StepLimit limit) {
    const ActiveSetPtr active = parts.membership.active();
    std::map<const ActiveMember*, Range> nextRuns;
    Range first{parts.geometry.stripeCount, parts.geometry.stripeCount};
    for (const ActiveMember& member : active->members) {
        if (member.isBeingRebuilt()) {
            const Range run = nextRuns[&member] = nextMissedRun(parts, member.backlog);
            first = run.begin < first.begin ? run : first;
        }
    }
    if (!nextRuns.empty()) {
        FIVEFOLD_TRY(parts.access.checkMayRepair());
    }
    if (orphansFrom_ && !nextRuns.empty() && !active->survives) {
        FIVEFOLD_TRY(checkNoneVanished(parts));
        FIVEFOLD_TRY(parts.committer.recoverOrphans(*std::exchange(orphansFrom_, std::nullopt)));
        return false;
    }
    const Range stripes = parts.stepSize.firstOf(first, limit);
    FIVEFOLD_TRY(totals_.checkBlocks(parts.geometry, parts.checker, parts.geometry.blocksOf(stripes), Activity::Rebuild,
                                     [&](Slice& slice) { return rebuildSlice(parts, slice); }));
    std::optional<std::tuple<Range, bool, Stamp>> lastVisit;
    for (const ActiveMember& member : active->members) {
        if (!member.isBeingRebuilt()) {
            continue;
        }
        // Every member keeps the map and the checksums too, so the pages that it missed go along with the stripes.
        const Range passed{member.backlog.nextStripe, std::max(stripes.end, nextRuns[&member].begin)};
        FIVEFOLD_ASSERT(passed.begin <= passed.end);
        FIVEFOLD_ASSERT(passed.end <= parts.geometry.stripeCount);
        const std::tuple visit(passed, mendedIds_.insert(member.id).second, member.backlog.missedFrom);
        // One visit serves all members.
        if (std::exchange(lastVisit, visit) != visit) {
            FIVEFOLD_TRY(copyMetadata(parts, passed, std::get<bool>(visit), member.backlog.missedFrom));
        }
        parts.membership.edit([&](Assembly& assembly) {
            if (const MemberRecord& record = *assembly.label.find(member.id);
                record.isAttached && assembly.isUsable(record)) {
                assembly.devices.at(member.id).nextStripe = passed.end;
            }
        });
    }
    progress_.nextStripe = stripes.end;
    progress_.doneBytes += stripes.size() * parts.geometry.stripeBytes();
    progress_.totalBytes = stripes.empty() ? progress_.doneBytes : std::max(progress_.totalBytes, progress_.doneBytes);
    return stripes.empty() ? completeFinishedTargets(parts) : false;
}

Status Rebuild::checkNoneVanished(const Parts& parts) const {
    const ActiveSetPtr active = parts.membership.active();
    return !active->survives && !(active->lost - lostAtStart_).empty() ? Status(active->tooManyLost()) : Status();
}

Status Rebuild::copyMetadata(const Parts& parts, Range passed, bool isFirstStep, Stamp least) {
    FIVEFOLD_TRY(parts.map.mend(AllocationMap::stripesToMend(passed, isFirstStep), least));
    FIVEFOLD_TRY(parts.checksums.check(parts.checksums.blocksToCheck(passed, isFirstStep), least, PageStore::Mend::Yes,
                                       totals_.report().badChecksumPages));
    return checkNoneVanished(parts);
}

Status Rebuild::rebuildSlice(const Parts& parts, Slice& slice) {
    const Range blocks = slice.blocks;
    if (Status status = checkNoneVanished(parts); !status) {
        slice.reset(blocks); // Nothing was decoded, so nothing may count as checked.
        return status;
    }
    parts.checker.decode(slice, blocks);
    parts.checker.repair(slice);

    // One block a slice, since the decoder has just checked them all.
    const BlockState& sample = slice.state(blocks.begin);
    FIVEFOLD_ASSERT(sample.source != BlockSource::Members || !sample.result.isReadable() ||
                    slice.decoder.isClean(slice.members(blocks.begin), kBlockSize));
    Transfers writes;
    for (const ActiveMember& member : slice.active->members) {
        for (std::uint64_t block = blocks.begin; block < blocks.end && member.isBeingRebuilt(); ++block) {
            const BlockState& state = slice.state(block);
            if (state.source != BlockSource::Members ||
                member.backlog.holds(block / parts.geometry.blocksPerChunk(), state.stamp)) {
                continue;
            }
            // Where the member that is being replaced has the block, its copy is kept as it is, right or not.
            // A share that was solved from unchecked ones would make them look checked.
            const bool isSolved = state.result.isReadable() && state.checksums.uncovered.empty();
            if (isSolved || !state.lost.has(member.role) || state.checksums.verified.has(member.role)) {
                writes.write(member, parts.layout.offsetOf(block), slice.share(member.index, block));
            } else {
                FIVEFOLD_TRY(parts.lostBlocks.checkRoomToAdd());
                parts.lostBlocks.change(block, [&](BlockLoss& loss) { loss.unrebuilt.add(member.role); });
                ++blocksListed_;
            }
        }
    }
    return parts.io.require(writes);
}

Status Rebuild::save(const Parts& parts) {
    return record(parts, keepRebuildPlaces);
}

Status Rebuild::cancel(const Parts& parts) {
    return record(parts, [](Assembly& assembly) {
        keepRebuildPlaces(assembly);
        releaseNeedlessCopies(assembly);
    });
}

Status Rebuild::record(const Parts& parts, const std::function<void(Assembly&)>& edit) {
    const bool hasTargets = std::ranges::any_of(parts.membership.active()->members, &ActiveMember::isBeingRebuilt);
    return hasTargets && parts.access.checkMayRepair() ? parts.committer.recordAfterFlush(edit) : Status();
}

Result<bool> Rebuild::completeFinishedTargets(const Parts& parts) {
    std::vector<std::pair<Role, bool>> completed;
    if (std::ranges::any_of(parts.membership.active()->members, &ActiveMember::isBeingRebuilt)) {
        parts.lostBlocks.markForRewrite();
        FIVEFOLD_TRY(parts.committer.recordAfterFlush(
            [&](Assembly& assembly) {
                keepRebuildPlaces(assembly);
                for (const MemberRecord& record : std::vector(assembly.label.members)) {
                    if (!record.backlog.empty() && record.backlog.nextStripe == parts.geometry.stripeCount &&
                        assembly.isUsable(record)) {
                        completed.emplace_back(record.role(), completeMember(assembly, record.id));
                        std::erase(targetIds_, record.id);
                    }
                }
            },
            Committer::Settle::Yes));
    }
    for (const auto& [role, isReplacement] : completed) {
        if (isReplacement) {
            parts.monitor.restartCounters(role);
        }
        totals_.report().rebuilt.push_back(role);
        parts.monitor.notice(NoticeKind::MemberRebuilt, role, Message::tr("{} is up to date and online.", role.name()));
    }
    if (blocksListed_.exchange(0) > 0) {
        parts.monitor.notice(
            NoticeKind::BlocksLost, std::nullopt,
            Message::tr("The rebuild passed blocks that cannot be decoded ({} in all). They are on the list of "
                        "lost blocks, and fail to read until they are repaired or overwritten.",
                        totals_.report().blocksUncorrectable));
    }
    if (std::ranges::any_of(parts.membership.active()->members, &ActiveMember::isBeingRebuilt)) {
        return false;
    }
    RoleSet left;
    parts.membership.inspect([&](const Assembly& assembly) {
        for (const Uuid& id : targetIds_) {
            if (const MemberRecord* record = assembly.label.find(id); record != nullptr && !assembly.isWhole(*record)) {
                left.add(record->role());
            }
        }
    });
    if (!left.empty()) {
        return fail(ErrorCode::Gone, Message::tr("{} left the array during the rebuild. A later rebuild goes on from "
                                                 "where this one stopped.",
                                                 left.names()));
    }
    return true;
}

} // namespace fivefold
