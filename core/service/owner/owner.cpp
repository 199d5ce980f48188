#include "core/service/owner/owner.h"

#include "core/array/multihost/heartbeat.h"
#include "core/service/advice/advice.h"
#include "core/service/api/results.h"
#include "core/service/drives/member_claim.h"
#include "core/service/filesystem/damage_watch.h"
#include "core/service/owner/handlers.h"
#include "core/service/sandbox/demo.h"
#include "core/service/system/places.h"

#include <unistd.h>

namespace fivefold {
namespace {

bool writesToMembers(const Command& command, const JobRunner& jobs) {
    const auto jobWrites = [&](std::int64_t id) {
        const std::optional<JobView> job = id != 0 ? jobs.find(id) : jobs.unfinished();
        return job && job->kind != JobKind::Check && job->kind != JobKind::Drill;
    };
    return policyOf(command, {.jobWrites = jobWrites}).writes == Writes::Yes;
}

/// What an array reports to and takes its devices from, which must therefore outlive it.
struct ArrayBacking {
    ArrayBacking(const KnownArray& known, std::shared_ptr<Heartbeat> given)
        : heartbeat(std::move(given)), recorder(historyPathOf(known), known.geometry),
          registry(known, wrapperFor(known)) {}
    ArrayBacking(const ArrayBacking&) = delete;
    ArrayBacking& operator=(const ArrayBacking&) = delete;
    ~ArrayBacking() {
        if (heartbeat) {
            heartbeat->release(releasedOn);
        }
    }

    DeviceRegistry::Wrapper wrapperFor(const KnownArray& known) {
        if (heartbeat) {
            return std::bind_front(&Heartbeat::guard, heartbeat);
        }
        return known.isSandbox ? faultyDevicesOf(recorder) : DeviceRegistry::Wrapper();
    }

    std::shared_ptr<Heartbeat> heartbeat;
    Devices releasedOn; ///< Kept open past the array's end, for the last beat.
    Recorder recorder;
    DeviceRegistry registry;
};

std::set<std::string> sparePathsIn(const MemberScan& scan) {
    std::set<std::string> paths;
    for (const ProbedDevice& member : scan.members) {
        if (!member.label->role) {
            paths.insert(member.path);
        }
    }
    return paths;
}

/// Null where the members' own locks are enough.
Result<std::shared_ptr<Heartbeat>> keepOtherMachinesOut(const KnownArray& array, Devices devices,
                                                        const std::set<std::string>& spares,
                                                        const OwnerOptions& options) {
    std::erase_if(devices, [&](const DevicePtr& device) {
        return !device->info().whyUnclaimed.empty() || spares.contains(device->info().path);
    });
    if (array.isSandbox || !(options.isMultihost || Heartbeat::isWantedOn(devices))) {
        return nullptr;
    }
    return Heartbeat::start(devices,
                            {array.uuid, array.geometry.dataCount(), ioTimeout(), options.intent != Intent::Change});
}

} // namespace

struct Owner::State {
    State(std::unique_ptr<ArrayBacking> around, std::unique_ptr<Array> opened, OwnerOptions given, Access access)
        : options(std::move(given)), backing(std::move(around)), array(std::move(opened)), volume(*array),
          jobs(std::make_unique<JobRunner>(*array, backing->recorder)),
          open{*array, volume, backing->recorder, backing->registry, *jobs, access}, changes(open),
          sandbox(open, changes), attachment(open), locator(open) {}

    [[nodiscard]] Snapshot snapshot() const;
    [[nodiscard]] Status checkStillOurs() const {
        return backing->heartbeat ? backing->heartbeat->checkStillOurs() : Status();
    }
    void pauseDamageSearch() const;
    void keepHouse();
    void flushOrSync();
    void logLostWrites();
    void findWrittenColumns();

    OwnerOptions options;
    std::unique_ptr<ArrayBacking> backing;
    std::unique_ptr<Array> array;
    Volume volume;
    std::unique_ptr<JobRunner> jobs;
    OpenArray open;
    MemberChanges changes;
    Sandbox sandbox;
    Attachment attachment;
    Locator locator;

    std::unique_ptr<Caretaker> caretaker;
    std::unique_ptr<Periodic> demo;
    std::unique_ptr<DamageWatch> damageWatch;
    std::unique_ptr<Periodic> sampling;     ///< Never waits on a member.
    std::unique_ptr<Periodic> housekeeping; ///< May.
    int housekeepingRounds = 0;
    int roundsSinceSync = 0;
    std::uint64_t lastBytesRead = 0;
    std::uint64_t loggedLosses = 0;
    std::optional<std::pair<std::uint64_t, std::uint64_t>>
        lastMapped; ///< The bytes written and the stripes, as last mapped.
};

Snapshot Owner::State::snapshot() const {
    const KnownArray known = open.registry.entry();
    // The job comes first, so that a finished job is never shown beside the state from before it finished.
    AdviceInputs inputs{jobs->unfinished(), sandbox.pulled(),
                        open.access != Access::ReadWrite && options.intent != Intent::Look};
    Snapshot snapshot{.owner = options.kind,
                      .ownerProcess = ::getpid(),
                      .folder = known.folder,
                      .isCopy = !known.copyTag.empty(),
                      .job = jobs->current(),
                      .volume = attachment.view(),
                      .care = known.care,
                      .storm = sandbox.storm()};
    snapshot.array = array->status();
    if (options.intent == Intent::Look && snapshot.array.lostCount <= kCorrectionBudget) {
        // The first command that needs to write has the array reopened.
        snapshot.array.readOnlyReason = {};
    }
    inputs.smallestMemberBytes = open.registry.smallestMemberBytes(snapshot.array);
    snapshot.lostRanges =
        array->lostRanges(Snapshot::kMaxLostRanges, open.recorder.uncorrectableBlocks(snapshot.array));
    open.recorder.fill(snapshot);
    locator.fill(snapshot);
    advise(snapshot, inputs);
    return snapshot;
}

/// The search has files open, and would count as a user of the volume.
void Owner::State::pauseDamageSearch() const {
    if (damageWatch) {
        damageWatch->stepAside();
    }
}

void Owner::State::keepHouse() {
    array->poll();
    open.recorder.observe(*array);
    ++housekeepingRounds;
    flushOrSync();
    logLostWrites();
    findWrittenColumns();
}

/// Emptying the journal holds up flushes for several turns of the slowest member, and a loop device holds up reads
/// behind those. So it waits for a lull in the reads.
void Owner::State::flushOrSync() {
    constexpr int kRoundsBetweenFlushes = 6;
    constexpr int kMostRoundsBetweenSyncs = 60;
    const std::uint64_t bytesRead = volume.bytesRead();
    const bool isBeingRead = std::exchange(lastBytesRead, bytesRead) != bytesRead;
    if (++roundsSinceSync >= (isBeingRead ? kMostRoundsBetweenSyncs : kRoundsBetweenFlushes)) {
        roundsSinceSync = 0;
        volume.syncQuietly();
    } else if (roundsSinceSync % kRoundsBetweenFlushes == 0) {
        volume.flushQuietly();
    }
}

void Owner::State::logLostWrites() {
    if (const std::uint64_t losses = array->writeLossCount(); std::exchange(loggedLosses, losses) != losses) {
        open.recorder.log(EventKind::Volume, Severity::Danger, writesLostError().message);
    }
}

void Owner::State::findWrittenColumns() {
    const ArrayStatus status = array->status();
    // Most commands end before anyone could look at a map.
    const bool isWanted = options.kind != OwnerKind::Command || housekeepingRounds > 1;
    const std::pair extent(status.writtenBytes, status.geometry.stripeCount);
    if (!isWanted || status.state == ArrayState::Failed || std::exchange(lastMapped, extent) == extent) {
        return;
    }
    const std::uint64_t width = LiveView::stripesPerColumn(status.geometry);
    std::vector<bool> written;
    for (std::uint64_t first = 0; first < status.geometry.stripeCount; first += width) {
        const Range column{first, std::min(first + width, status.geometry.stripeCount)};
        written.push_back(!array->writtenStripes(column, 1).empty());
    }
    open.recorder.setWrittenColumns(std::move(written));
}

Result<std::unique_ptr<Owner>> Owner::open(const KnownArray& array, MemberScan scan, OwnerOptions options) {
    const Access access = options.intent == Intent::Change ? Access::ReadWrite : Access::ReadOnly;
    for (const ProbedDevice& member : scan.members) {
        // The array knows each device by the path at which it was found.
        options.trustedPath = isSameFile(member.path, options.trustedPath) ? member.path : options.trustedPath;
    }
    const std::set<std::string> spares = sparePathsIn(scan);
    Result<Devices> devices = claimMembers(std::move(scan), {access, options.escalation, options.trustedPath});
    FIVEFOLD_TRY(devices);
    Result<std::shared_ptr<Heartbeat>> heartbeat = keepOtherMachinesOut(array, *devices, spares, options);
    FIVEFOLD_TRY(heartbeat);
    auto around = std::make_unique<ArrayBacking>(array, *heartbeat);
    around->releasedOn = *heartbeat ? *devices : Devices();
    Result<std::unique_ptr<Array>> opened =
        Array::open(around->registry.admit(std::move(*devices)),
                    {.uuid = array.uuid, .readOnly = access != Access::ReadWrite, .trustedPath = options.trustedPath},
                    {.observer = &around->recorder, .ioTimeout = ioTimeout()});
    FIVEFOLD_TRY(opened);
    around->releasedOn.clear();
    around->recorder.observe(**opened);
    around->registry.remember((*opened)->status());
    return std::unique_ptr<Owner>(
        new Owner(std::make_unique<State>(std::move(around), std::move(*opened), options, access)));
}

Owner::Owner(std::unique_ptr<State> state) : state_(std::move(state)) {
    using namespace std::chrono_literals;
    State& s = *state_;
    s.sampling = std::make_unique<Periodic>(1s, [&s] {
        s.open.recorder.sampleVolume(s.volume.bytesRead(), s.volume.bytesWritten());
        const ArrayStatus status = s.array->status();
        s.open.recorder.sample(status, false);
        if (s.backing->heartbeat) {
            s.backing->heartbeat->follow(status);
        }
    });
    s.housekeeping = std::make_unique<Periodic>(500ms, [&s] { s.keepHouse(); });
    if (s.options.kind != OwnerKind::Command) {
        s.damageWatch = std::make_unique<DamageWatch>(s.open.recorder, [&s] { return DamageQuery::of(s.snapshot()); });
        s.caretaker = std::make_unique<Caretaker>(s.open, s.changes, [&s] { return s.snapshot(); });
    }
    if (s.options.kind == OwnerKind::Window && entry().isDemo) {
        s.demo = animateDemo(s.open);
    }
}

Owner::~Owner() {
    State& s = *state_;
    s.demo.reset();
    s.sandbox.endStorm();
    s.caretaker.reset();
    s.damageWatch.reset();
    s.attachment.tearDown();
    s.housekeeping.reset();
    s.sampling.reset();
    s.jobs.reset();
    s.volume.syncQuietly();
    s.logLostWrites();
    if (s.volume.hasUnflushedWrites()) {
        s.open.recorder.log(
            EventKind::Volume, Severity::Danger,
            Message::tr("The array was closed with writes that could not be flushed. They may be lost."));
    }
    s.open.recorder.observe(*s.array);
    s.open.recorder.sample(s.array->status(), true);
    s.backing->releasedOn = s.backing->heartbeat ? s.backing->heartbeat->devices() : Devices();
}

Status Owner::stopServing(const std::function<bool()>& givesUp) {
    state_->pauseDamageSearch();
    return state_->attachment.stop(givesUp);
}

Result<Reply> Owner::execute(const Command& command, Writer& writer) {
    State& s = *state_;
    if (std::holds_alternative<DetachVolume>(command)) {
        s.pauseDamageSearch();
    } else if (!std::holds_alternative<QueryEvents>(command)) {
        FIVEFOLD_TRY(s.checkStillOurs());
    }
    if (s.open.access != Access::ReadWrite && writesToMembers(command, *s.jobs)) {
        return fail(ErrorCode::ReadOnly, Message::tr("The array is being served read-only."));
    }
    const auto snapshot = [this, &s] {
        Snapshot taken = s.snapshot();
        taken.damagedFiles = s.damageWatch ? s.damageWatch->latest() : std::nullopt;
        taken.deliveries = s.caretaker ? s.caretaker->deliveries() : savedDeliveries(entry());
        return taken;
    };
    return dispatch({s.open, s.changes, s.sandbox, s.attachment, s.locator, writer, s.caretaker.get(), snapshot,
                     s.demo ? kDemoPaceBytesPerSecond : 0},
                    command);
}

bool Owner::mustReopenFor(const Command& command) const {
    return state_->options.intent == Intent::Look && writesToMembers(command, *state_->jobs);
}

KnownArray Owner::entry() const {
    return state_->open.registry.entry();
}

bool Owner::holdsAny(const std::vector<std::string>& identities) const {
    // One that has lost the array to another machine still has that to tell.
    return !state_->checkStillOurs() ||
           std::ranges::any_of(identities, [&](const std::string& identity) { return state_->array->holds(identity); });
}

bool Owner::canHandOver() const {
    return state_->attachment.view().file.empty() && !state_->jobs->isRunning(JobKind::Grow);
}

} // namespace fivefold
