#include "core/service/owner/owner.h"

#include "core/service/api/results.h"
#include "core/service/owner/advice.h"
#include "core/service/owner/dispatch.h"
#include "core/service/sandbox/demo.h"
#include "core/service/setup/member_claim.h"
#include "core/service/setup/places.h"

#include <unistd.h>

namespace fivefold {
namespace {

bool writesToMembers(const Command& command, const JobRunner& jobs) {
    if (const auto* scrub = std::get_if<StartScrub>(&command)) {
        return scrub->repair;
    }
    if (const auto* rescan = std::get_if<Rescan>(&command)) {
        return !rescan->trustedPath.empty();
    }
    if (const auto* steer = std::get_if<SteerJob>(&command)) {
        const std::optional<JobView> job = steer->id != 0 ? jobs.find(steer->id) : jobs.unfinished();
        return job && job->kind != JobKind::Check && job->kind != JobKind::Drill;
    }
    const auto isAnyOf = [&]<typename... Kinds>(const Kinds&...) {
        return (std::holds_alternative<Kinds>(command) || ...);
    };
    return isAnyOf(WriteVolume{}, StartRebuild{}, StartGrow{}, SetOffline{}, SetOnline{}, ReplaceMembers{}, AddSpare{},
                   RemoveSpare{}, InjectFault{}, SetStorm{}, ResetSandbox{});
}

/// What an array needs around it from the moment that it opens.
struct Surroundings {
    explicit Surroundings(const KnownArray& known)
        : recorder(historyPathOf(known), known.geometry),
          holdings(known, known.isSandbox ? faultyDevicesOf(recorder) : Holdings::Wrapper()) {}

    Recorder recorder;
    Holdings holdings;
};

} // namespace

struct Owner::State {
    State(std::unique_ptr<Surroundings> around, std::unique_ptr<Array> opened, OwnerOptions given, Access access)
        : options(std::move(given)), surroundings(std::move(around)), array(std::move(opened)), volume(*array),
          jobs(std::make_unique<JobRunner>(*array, surroundings->recorder)),
          open{*array, volume, surroundings->recorder, surroundings->holdings, *jobs, access}, changes(open),
          sandbox(open, changes), attachment(open) {}

    [[nodiscard]] Snapshot snapshot() const;
    void keepHouse();
    void logLostWrites();
    void findWrittenColumns();

    OwnerOptions options;
    std::unique_ptr<Surroundings> surroundings;
    std::unique_ptr<Array> array;
    Volume volume;
    std::unique_ptr<JobRunner> jobs;
    OpenArray open;
    MemberChanges changes;
    Sandbox sandbox;
    Attachment attachment;

    std::unique_ptr<Caretaker> caretaker;
    std::unique_ptr<Periodic> demo;
    std::unique_ptr<Periodic> sampling;     ///< Never waits on a member.
    std::unique_ptr<Periodic> housekeeping; ///< May.
    int housekeepingRounds = 0;
    std::uint64_t loggedLosses = 0;
    std::optional<std::uint64_t> mappedBytes;
};

Snapshot Owner::State::snapshot() const {
    const KnownArray known = open.holdings.entry();
    // The job comes first, so that a finished job is never shown beside the state from before it finished.
    const Circumstances circumstances{jobs->unfinished(), sandbox.pulled(),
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
        snapshot.array.readOnlyReason.clear();
    }
    snapshot.lostRanges = array->lostRanges(Snapshot::kMaxLostRanges, open.recorder.uncorrectableBlocks());
    open.recorder.fill(snapshot);
    advise(snapshot, circumstances);
    return snapshot;
}

void Owner::State::keepHouse() {
    constexpr int kRoundsBetweenSyncs = 6;
    array->poll();
    open.recorder.observe(*array);
    if (++housekeepingRounds % kRoundsBetweenSyncs == 0) {
        volume.syncQuietly();
    }
    logLostWrites();
    findWrittenColumns();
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
    if (!isWanted || status.state == ArrayState::Failed ||
        std::exchange(mappedBytes, status.writtenBytes) == status.writtenBytes) {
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

Result<std::unique_ptr<Owner>> Owner::open(const KnownArray& array, Sighting sighting, OwnerOptions options) {
    const Access access = options.intent == Intent::Change ? Access::ReadWrite : Access::ReadOnly;
    for (const Peeked& member : sighting.members) {
        // The array knows each device by the path at which it was found.
        options.trustedPath = isSameFile(member.path, options.trustedPath) ? member.path : options.trustedPath;
    }
    Result<Devices> devices = claimMembers(std::move(sighting), {access, options.escalation, options.trustedPath});
    FIVEFOLD_TRY(devices);
    auto around = std::make_unique<Surroundings>(array);
    Result<std::unique_ptr<Array>> opened =
        Array::open(around->holdings.admit(std::move(*devices)),
                    {.uuid = array.uuid, .readOnly = access != Access::ReadWrite, .trustedPath = options.trustedPath},
                    {.observer = &around->recorder, .ioTimeout = ioTimeout()});
    FIVEFOLD_TRY(opened);
    around->recorder.observe(**opened);
    around->holdings.remember((*opened)->status());
    return std::unique_ptr<Owner>(
        new Owner(std::make_unique<State>(std::move(around), std::move(*opened), options, access)));
}

Owner::Owner(std::unique_ptr<State> state) : state_(std::move(state)) {
    using namespace std::chrono_literals;
    State& s = *state_;
    s.sampling = std::make_unique<Periodic>(1s, [&s] { s.open.recorder.sample(s.array->status(), false); });
    s.housekeeping = std::make_unique<Periodic>(500ms, [&s] { s.keepHouse(); });
    if (s.options.kind != OwnerKind::Command) {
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
    s.attachment.tearDown();
    s.housekeeping.reset();
    s.sampling.reset();
    s.jobs.reset();
    s.volume.syncQuietly();
    s.logLostWrites();
    if (s.volume.hasUnflushedWrites()) {
        s.open.recorder.log(EventKind::Volume, Severity::Danger,
                            "The array was closed with writes that could not be flushed. They may be lost.");
    }
    s.open.recorder.observe(*s.array);
    s.open.recorder.sample(s.array->status(), true);
}

Status Owner::stopServing(const std::function<bool()>& givesUp) {
    return state_->attachment.stop(givesUp);
}

Result<Reply> Owner::execute(const Command& command, Writer& writer) {
    State& s = *state_;
    if (s.open.access != Access::ReadWrite && writesToMembers(command, *s.jobs)) {
        return fail(ErrorCode::ReadOnly, s.options.intent == Intent::ReadOnly
                                             ? "The array is being served read-only."
                                             : "The array is open read-only, as its members may not be written.");
    }
    return dispatch({s.open, s.changes, s.sandbox, s.attachment, writer, s.caretaker.get(),
                     [&s] { return s.snapshot(); }, s.demo ? kDemoPaceBytesPerSecond : 0},
                    command);
}

bool Owner::mustReopenFor(const Command& command) const {
    return state_->options.intent == Intent::Look && writesToMembers(command, *state_->jobs);
}

KnownArray Owner::entry() const {
    return state_->open.holdings.entry();
}

bool Owner::holdsAny(const std::vector<std::string>& identities) const {
    return std::ranges::any_of(identities, [&](const std::string& identity) { return state_->array->holds(identity); });
}

bool Owner::canHandOver() const {
    return state_->attachment.view().file.empty() && !state_->jobs->isRunning(JobKind::Grow);
}

} // namespace fivefold
