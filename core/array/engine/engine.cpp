#include "core/array/engine/engine.h"

#include "core/array/engine/describe.h"

namespace fivefold {
namespace {

/// An overwritten start or end of a member reaches no further into the map. A scrub mends the rest.
constexpr std::uint64_t kStripesMendedAtOpen = 128 * kStripesPerLeaf;

} // namespace

Engine::Engine(Assembly assembly, const Services& services, bool isReadOnly)
    : environment_(services.environment), monitor_(services.monitor), geometry_(assembly.label.geometry),
      layout_(geometry_), membership_(std::move(assembly), monitor_), access_(membership_, isReadOnly),
      io_(services.runner, membership_, monitor_, environment_.safeguards.checkPlacement),
      idleProbe_(geometry_, membership_, io_, monitor_), labels_(membership_, io_, environment_.random),
      store_(layout_, membership_, io_), space_(geometry_, membership_, io_),
      map_(layout_, store_, monitor_, membership_.copy().label.mapRoot),
      lostBlocks_(geometry_, layout_, store_, monitor_, membership_.copy().label.lostList),
      checksums_({geometry_, layout_, monitor_, membership_, io_, access_}, environment_.safeguards,
                 membership_.copy().label.checksumRoot),
      slices_(geometry_, *membership_.active()), batch_(geometry_), replay_(geometry_, layout_, membership_, io_),
      journal_({geometry_, layout_, membership_, io_, labels_}),
      checkpointer_(
          {membership_, io_, labels_, map_, lostBlocks_, checksums_, space_, batch_, journal_, environment_.random}),
      committer_({geometry_, layout_, environment_.safeguards, monitor_, membership_, io_, labels_, access_, map_,
                  lostBlocks_, checksums_, gaps_, space_, batch_, journal_, checkpointer_}),
      recovery_({geometry_, monitor_, membership_, labels_, access_, map_, lostBlocks_, checksums_, space_, slices_,
                 replay_, journal_, checkpointer_, committer_},
                environment_.random),
      checker_({geometry_, layout_, environment_.safeguards, services.runner.workers(), monitor_, membership_, io_,
                access_, map_, lostBlocks_, checksums_, gaps_, slices_, batch_, replay_}),
      restorer_({geometry_, map_, checksums_, gaps_, slices_, batch_, committer_, checker_}),
      writer_({geometry_, layout_, environment_.safeguards, services.runner.workers(), monitor_, membership_, io_, map_,
               lostBlocks_, checksums_, gaps_, space_, slices_, batch_, committer_, checker_}),
      trimmer_(
          {geometry_, monitor_, access_, map_, lostBlocks_, gaps_, slices_, batch_, committer_, checker_, writer_}),
      readAhead_({geometry_, *environment_.clock, membership_, slices_, checker_,
                  [&readers = services.readers] { readers.wake(); }}),
      writeCache_({geometry_, *environment_.clock, monitor_, membership_, access_, lostBlocks_, slices_, writer_,
                   readAhead_, [&writers = services.writers] { writers.wake(); }}) {
    FIVEFOLD_ASSERT(geometry_.validate());
    readmitCurrentMembers();
}

ArrayStatus Engine::status() const {
    const Stamp changedAt = lastChange();
    ArrayStatus status = membership_.inspect([&](const Assembly& assembly) {
        return describeAssembly(assembly, monitor_.health(), monitor_.latencies(), changedAt);
    });
    for (MemberStatus& member : status.members) {
        member.counters = monitor_.countersOf(member.role);
    }
    if (const Status writable = access_.checkTakesWrites(); !writable) {
        status.readOnlyReason = writable.error().message;
    }
    status.writtenBytes = map_.writtenStripes() * geometry_.stripeBytes();
    status.lostBlocks = lostBlocks_.blockCount();
    status.heldBlocks = recovery_.heldBlocks().size();
    status.checksumGaps = gaps_.countsOr(status.checksumGaps);
    status.blocks = monitor_.blockCounters();
    return status;
}

std::vector<Range> Engine::lostRanges(std::size_t limit, std::vector<UndecodableBlocks> uncorrectable) const {
    std::ranges::move(recovery_.heldBlocks(), std::back_inserter(uncorrectable));
    return unreadableVolumeRanges(geometry_, lostBlocks_.runs(), uncorrectable, limit);
}

Status Engine::checkRange(std::uint64_t offset, std::uint64_t length) const {
    if (const std::uint64_t size = geometry_.volumeBytes(); offset > size || length > size - offset) {
        return fail(
            ErrorCode::OutOfRange,
            Message::tr("{} bytes at offset {} go past the end of the volume, which has {}.", length, offset, size));
    }
    return {};
}

Status Engine::readPastGathered(std::uint64_t offset, Bytes into,
                                const std::function<Status(const VolumeSpan&, Bytes)>& readSpan) {
    FIVEFOLD_TRY(checkRange(offset, into.size()));
    Status status;
    for (const Range rest : writeCache_.read(offset, into)) {
        for (const VolumeSpan& span : VolumeSpan::split(geometry_, rest)) {
            const Status read = readSpan(span, into.subspan(span.bytes().begin - offset, span.bytes().size()));
            status = status ? read : status;
        }
    }
    return status;
}

Status Engine::read(std::uint64_t offset, Bytes into) {
    return readPastGathered(offset, into,
                            [this](const VolumeSpan& span, Bytes part) { return readAhead_.read(span, part); });
}

Status Engine::salvage(std::uint64_t offset, Bytes into, std::vector<Range>& unchecked) {
    return readPastGathered(offset, into, [&](const VolumeSpan& span, Bytes part) {
        return salvageVolume(checker_, span, part, unchecked);
    });
}

Status Engine::write(std::uint64_t offset, ConstBytes bytes) {
    FIVEFOLD_TRY(checkRange(offset, bytes.size()));
    for (const VolumeSpan& span : VolumeSpan::split(geometry_, {offset, offset + bytes.size()})) {
        FIVEFOLD_TRY(writeCache_.write({span, bytes.data() + (span.bytes().begin - offset)}));
    }
    return {};
}

Status Engine::trim(std::uint64_t offset, std::uint64_t length) {
    FIVEFOLD_TRY(checkRange(offset, length));
    const Range bytes{offset, offset + length};
    return writeCache_.supersede(bytes, [&] { return trimmer_.trim(bytes); });
}

Status Engine::flush() {
    return drainAnd(&Committer::commit);
}

Status Engine::sync() {
    return drainAnd(&Committer::sync);
}

/// Stripes that cannot go out do not keep the other writes from becoming durable.
Status Engine::drainAnd(Status (Committer::*commit)()) {
    Status drained = writeCache_.drain();
    FIVEFOLD_TRY(access_.checkMayRepair() ? (committer_.*commit)() : Status());
    return drained;
}

bool Engine::expire() {
    io_.collectLateAnswers();
    readAhead_.expire();
    writeCache_.expire();
    return !writeCache_.empty() || membership_.active()->hasDrives();
}

std::vector<Range> Engine::writtenStripes(Range stripes, std::size_t limit) {
    std::vector<Range> runs;
    for (Range run = map_.firstRun(stripes); !run.empty(); run = map_.firstRun({run.end, stripes.end})) {
        if (!runs.empty() && runs.back().end == run.begin) {
            runs.back().end = run.end;
        } else if (runs.size() < limit) {
            runs.push_back(run);
        } else {
            break;
        }
    }
    return runs;
}

Status Engine::mendMap(Range stripes) {
    FIVEFOLD_TRY(access_.checkMayRepair() ? map_.mend(stripes) : 0);
    return {};
}

StepSize Engine::stepSize() const {
    const std::uint64_t bytesOnMembers = std::uint64_t{geometry_.chunkBytes} * geometry_.memberCount();
    const std::uint64_t sliceCount = environment_.jobStepBytes / bytesOnMembers / slices_.stripesPerSlice();
    return {geometry_.stripeBytes(), std::max<std::uint64_t>(sliceCount, 1) * slices_.stripesPerSlice()};
}

Scrub::Parts Engine::partsFor(const Scrub& /*job*/) {
    return {geometry_, layout_,     stepSize(), *environment_.clock, monitor_, membership_, access_,
            map_,      lostBlocks_, checksums_, committer_,          checker_, restorer_};
}

Rebuild::Parts Engine::partsFor(const Rebuild& /*job*/) {
    return {geometry_, layout_, stepSize(),  monitor_,   membership_, io_,
            access_,   map_,    lostBlocks_, checksums_, committer_,  checker_};
}

Drill::Parts Engine::partsFor(const Drill& /*job*/) {
    return {geometry_, stepSize(), membership_, map_, checksums_, checker_};
}

Result<std::function<void(Assembly&)>> Engine::prepareExpansion(const Geometry& expanded) {
    FIVEFOLD_ASSERT(journal_.isEmpty() && batch_.empty());
    const Label label = membership_.copy().label;
    const Layout layout(expanded);
    MetadataStore store(layout, membership_, io_);
    const Result<PageRef> mapRoot =
        MapTree(layout, store, monitor_).raise({layout_.rootPlace(), label.mapRoot}, label.position.sequence + 1);
    FIVEFOLD_TRY(mapRoot);
    const Result<ChecksumRef> checksumRoot =
        ChecksumTree({expanded, layout, monitor_, membership_, io_, access_})
            .raise(label.checksumRoot, layout_.checksumRootPlace().level, label.stamp);
    FIVEFOLD_TRY(checksumRoot);
    const Result<LostListRef> lostList = lostBlocks_.copyTo(layout, store);
    FIVEFOLD_TRY(lostList);
    io_.flushAttached();
    return [=](Assembly& assembly) {
        assembly.label.geometry = expanded;
        assembly.label.mapRoot = *mapRoot;
        assembly.label.checksumRoot = *checksumRoot;
        assembly.label.lostList = *lostList;
    };
}

Status Engine::mendLabels() {
    RoleSet damaged;
    bool isAnyBehind = false;
    bool isAnyReadmitted = false;
    int upToDateCount = 0;
    membership_.inspect([&](const Assembly& assembly) {
        for (const MemberRecord& record : assembly.label.members) {
            if (record.isAttached && assembly.isUsable(record)) {
                const MemberDevice& memberDevice = *assembly.deviceOf(record);
                (record.leftIn.empty() ? isAnyBehind : isAnyReadmitted) |= memberDevice.isLabelBehind;
                upToDateCount += memberDevice.isLabelBehind ? 0 : 1;
                if (memberDevice.isLabelDamaged || memberDevice.lacksPartitionTable) {
                    damaged.add(record.role());
                }
            }
        }
    });
    if (damaged.empty()) {
        // What the array reports must not rest on a label that only a few members have. One that was just readmitted
        // can wait for the next write, unless the few with the label could all be lost and leave it to start a rival
        // history.
        const bool needsLabel = isAnyBehind || (isAnyReadmitted && upToDateCount <= kCorrectionBudget);
        return needsLabel ? labels_.record() : Status();
    }
    FIVEFOLD_TRY(map_.mend({0, kStripesMendedAtOpen}));
    lostBlocks_.markForRewrite();
    FIVEFOLD_TRY(committer_.recordAfterFlush([](Assembly&) {}));
    monitor_.notice(NoticeKind::MetadataMended, std::nullopt,
                    Message::tr("A copy of the label was damaged on {}, and has been mended.", damaged.names()));
    return {};
}

} // namespace fivefold
