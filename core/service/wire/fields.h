#pragma once

#include "core/service/api/commands.h"
#include "core/service/api/known_array.h"
#include "core/service/wire/cbor.h"
#include "core/service/wire/delivery_fields.h"

// These names are the keys on the socket and in saved files. Add to them, and never rename one.
namespace fivefold::wire {

FIVEFOLD_LAST_VALUE(ErrorCode::WritesLost);
FIVEFOLD_LAST_VALUE(ArrayState::Failed);
FIVEFOLD_LAST_VALUE(MemberState::Failed);
FIVEFOLD_LAST_VALUE(SetAsideReason::TooSmall);
FIVEFOLD_LAST_VALUE(Obstacle::LateWrite);
FIVEFOLD_LAST_VALUE(Activity::Rebuild);
FIVEFOLD_LAST_VALUE(BlockVerdict::Uncorrectable);
FIVEFOLD_LAST_VALUE(JobOrder::Cancel);
FIVEFOLD_LAST_VALUE(Severity::Danger);
FIVEFOLD_LAST_VALUE(EventKind::Alert);
FIVEFOLD_LAST_VALUE(JobKind::Grow);
FIVEFOLD_LAST_VALUE(JobState::Failed);
FIVEFOLD_LAST_VALUE(SmartVerdict::Failing);
FIVEFOLD_LAST_VALUE(Action::Reset);
FIVEFOLD_LAST_VALUE(OwnerKind::Service);
FIVEFOLD_LAST_VALUE(FaultKind::LostWrites);
FIVEFOLD_LAST_VALUE(LocateMethod::Reads);

FIVEFOLD_FIELDS(Error, code, message, member, offset);
FIVEFOLD_FIELDS(Range, begin, end);
FIVEFOLD_FIELDS(Expansion, gap, groupCount);
FIVEFOLD_FIELDS(Geometry, chunkBytes, journalBlocks, stripeCount, groupSizes, hasChecksums, expansions, fieldBits);
FIVEFOLD_FIELDS(MemberCounters, bytesRead, bytesWritten, wrongBlocks, unreadableBlocks, dropouts);
FIVEFOLD_FIELDS(MemberStatus, role, state, path, replacementPath, detail, counters, isUnreliable, readLatency,
                writeLatency, isSlow);
FIVEFOLD_FIELDS(SpareStatus, id, path);
FIVEFOLD_FIELDS(SetAsideDevice, path, reason, role, detail, obstacle);
FIVEFOLD_FIELDS(BlockCounters, clean, corrected, uncorrectable);
FIVEFOLD_FIELDS(ScrubState, isUnfinished, nextStripe, uncorrectableSoFar, lastFinishedAt, lastUncorrectable);
FIVEFOLD_FIELDS(ChecksumGaps, unknown, contradicted);
FIVEFOLD_FIELDS(ArrayStatus, name, uuid, isSandbox, createdAt, geometry, state, lostCount, readOnlyReason, advice,
                writtenBytes, lostBlocks, scrub, blocks, members, spares, setAside, heldBlocks, outOfSpace,
                checksumGaps);
FIVEFOLD_FIELDS(Damage, blocks, foundBy, verdict, isRepaired, wrong, suspects, unreadable, lost, firedChecks,
                sampleByte, sampleSyndrome, failedChecksum, verified);
FIVEFOLD_FIELDS(Progress, doneBytes, totalBytes, nextStripe);
FIVEFOLD_FIELDS(JobReport, isFinished, firstStripe, blocksChecked, blocksDamaged, blocksRepaired, blocksUncorrectable,
                wrong, unreadable, suspects, candidates, suspectsFitAlone, suspectsFitWithRivals, suspectsDoNotFit,
                damage, rebuilt, blocksUnchecked, blocksFoundByChecksums, blocksFoundBySyndromes, badChecksumPages,
                blocksWithoutChecksums, blocksGivenChecksums);
FIVEFOLD_FIELDS(DrillReport, isFinished, lossIsSurvivable, blocksChecked, blocksFailed);

FIVEFOLD_FIELDS(Event, id, timeMs, kind, severity, member, message);
FIVEFOLD_FIELDS(EventFilter, sinceMs, beforeId, member, kinds, atLeast, text, limit);
FIVEFOLD_FIELDS(Run, id, kind, state, startedMs, endedMs, blocksChecked, blocksRepaired, blocksUncorrectable);
FIVEFOLD_FIELDS(Correction, timeMs, member, offset, length, blocks, wasUnreadable, isRepaired);
FIVEFOLD_FIELDS(ErrorCount, timeMs, member, blocks);
FIVEFOLD_FIELDS(SyndromeSample, timeMs, clean, corrected, uncorrectable, fired);
FIVEFOLD_FIELDS(SmartReading, verdict, reason, model, serial, temperatureCelsius, reallocatedSectors, pendingSectors,
                mediaErrors, powerOnHours);
FIVEFOLD_FIELDS(SmartRecord, timeMs, member, reading);
FIVEFOLD_FIELDS(Trends, bucketMs, errors, samples, runs, corrections, smart);

FIVEFOLD_FIELDS(Headline, severity, title, detail, next, nextMembers);
FIVEFOLD_FIELDS(Protection, lost, wrong);
FIVEFOLD_FIELDS(LastSeen, path, model, serial, leftMs, enclosure, slot);
FIVEFOLD_FIELDS(Place, bay, domain);
FIVEFOLD_FIELDS(Locating, method, secondsLeft);
FIVEFOLD_FIELDS(MemberView, allowed, readBytesPerSecond, writtenBytesPerSecond, isWrong, isSuspect, hasInjectedFault,
                wrongBlocks, unreadableBlocks, repairedBlocks, smart, dropouts, lastSeen, drive, place, locating);
FIVEFOLD_FIELDS(JobView, id, kind, state, members, progress, bytesPerSecond, secondsLeft, limitBytesPerSecond, report,
                drill, error);
FIVEFOLD_FIELDS(StripeMap, columns, stripesPerColumn, cursor, cells);
FIVEFOLD_FIELDS(DamageRecord, id, timeMs, damage);
FIVEFOLD_FIELDS(SyndromeView, seconds, fired, dataOnlyBlocks, parityOnlyBlocks, mixedBlocks, recent,
                uncorrectableBlocks, suspects, candidates, blocksFoundByChecksums, blocksFoundBySyndromes);
FIVEFOLD_FIELDS(Alert, key, level, timeMs, severity, member, message, isAcknowledged, serial, bay);
FIVEFOLD_FIELDS(VolumeView, file, loopDevice, nbdSocket, problem, stablePath);
FIVEFOLD_FIELDS(DamagedFile, path, sizeBytes, lostBytes);
FIVEFOLD_FIELDS(UnmappedDamage, bytes, reason, isFreeSpace);
FIVEFOLD_FIELDS(DamagedFiles, lostBytes, fileCount, files, unmapped, warnings);
FIVEFOLD_FIELDS(CareSettings, scrubEveryDays, scrubLimitBytesPerSecond, spareDelaySeconds, alertCommand, group,
                smartTypes, alertEmail, alertWebhook);
FIVEFOLD_FIELDS(Storm, faultsPerMinute, seed);
FIVEFOLD_FIELDS(Throughput, read, written);
FIVEFOLD_FIELDS(Snapshot, array, owner, ownerProcess, folder, isCopy, headline, protection, allowed, members, job, map,
                syndromes, lostRanges, recentEvents, alerts, volume, care, storm, areLostRangesCut, expandableBytes,
                deliveries, damagedFiles, knowsPlaces, placesProblem, throughput);
FIVEFOLD_FIELDS(KnownArray, uuid, name, isSandbox, isDemo, geometry, folder, paths, care, copyTag, formerFolder,
                nameRank);

FIVEFOLD_FIELDS(Done);
FIVEFOLD_FIELDS(JobStarted, id);
FIVEFOLD_FIELDS(Salvaged, bytes, unchecked);
FIVEFOLD_FIELDS(Target, path, model, serial, sizeBytes, isNew, contents, refusal);
FIVEFOLD_FIELDS(NewMember, member, path);

template <>
struct Fields<ByteVector> {
    static constexpr const char* kName = "Bytes";
};
template <>
struct Fields<Message> {
    static constexpr const char* kName = "Text";
};
template <>
struct Fields<std::vector<Target>> {
    static constexpr const char* kName = "Targets";
};
template <>
struct Fields<std::vector<Event>> {
    static constexpr const char* kName = "Events";
};

} // namespace fivefold::wire
