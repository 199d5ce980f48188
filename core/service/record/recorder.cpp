#include "core/service/record/recorder.h"

#include "core/device/drives.h"
#include "core/service/api/wording.h"

namespace fivefold {
namespace {

constexpr std::int64_t kSampleMs = 10'000;
constexpr std::int64_t kThinEveryMs = 3'600'000;

void addSample(SyndromeSample& sum, const SyndromeSample& more) {
    sum.timeMs = sum.timeMs != 0 ? sum.timeMs : more.timeMs;
    sum.clean += more.clean;
    sum.corrected += more.corrected;
    sum.uncorrectable += more.uncorrectable;
    std::ranges::transform(sum.fired, more.fired, sum.fired.begin(), std::plus());
}

} // namespace

Recorder::Recorder(const std::string& historyPath, Geometry geometry)
    : history_(historyPath), geometry_(std::move(geometry)), ledger_(Ledger::load(history_)),
      sampleDueMs_(steadyMs() + kSampleMs), recentEvents_(history_.events({.limit = Snapshot::kMaxRecentEvents})) {}

Recorder::~Recorder() {
    save();
}

void Recorder::onDamage(const Damage& damage) {
    const std::lock_guard lock(mutex_);
    ledger_.note(damage);
    isLedgerChanged_ = true;
    live_.note(damage, geometry_);
    damageLog_.note(damage, geometry_);
}

void Recorder::onNotice(const Notice& notice) {
    switch (notice.kind) {
    case NoticeKind::MemberMissing:
    case NoticeKind::MemberFailed:
    case NoticeKind::MemberRebuilt:
        // observe() logs these, once, where the array would tell of them at every start.
        break;
    case NoticeKind::MetadataLost:
    case NoticeKind::BlocksLost:
        log(EventKind::Uncorrectable, Severity::Danger, notice.message, notice.member);
        break;
    default:
        log(EventKind::Recovery, Severity::Attention, notice.message, notice.member);
    }
}

void Recorder::onBlocksReplaced(Range blocks) {
    const std::lock_guard lock(mutex_);
    if (ledger_.noteReadable(blocks)) {
        isLedgerChanged_ = true;
    }
}

void Recorder::add(Event event) {
    recentEvents_.insert(recentEvents_.begin(), history_.add(std::move(event)));
    recentEvents_.resize(std::min(recentEvents_.size(), Snapshot::kMaxRecentEvents));
}

void Recorder::log(EventKind kind, Severity severity, Message message, std::optional<Role> member) {
    const std::lock_guard lock(mutex_);
    add({.kind = kind, .severity = severity, .member = member, .message = std::move(message)});
}

void Recorder::observe(const Array& array) {
    observe([&] { return array.status(); });
}

void Recorder::observe(const std::function<ArrayStatus()>& takeStatus) {
    const std::lock_guard inOrder(observing_);
    const ArrayStatus status = takeStatus();
    const std::map<Role, LastSeen> described = describeNewDrives(status);
    const std::lock_guard lock(mutex_);
    if (geometry_.stripeCount != status.geometry.stripeCount) {
        // The columns of an expanded array cover other stripes.
        live_.clearMap();
    }
    geometry_ = status.geometry;
    noteDrives(status, described);
    logChanges(status);
}

void Recorder::noteAllGone() {
    const std::lock_guard lock(mutex_);
    for (auto& [role, member] : ledger_.members) {
        if (member.drive.leftMs == 0) {
            member.drive.leftMs = nowMs();
            isLedgerChanged_ = true;
        }
    }
}

/// Once a drive has gone, it is too late to ask what it was.
std::map<Role, LastSeen> Recorder::describeNewDrives(const ArrayStatus& status) {
    std::map<Role, LastSeen> described;
    for (const MemberStatus& member : status.members) {
        const std::string path = isAbsent(member) ? "" : member.path;
        if (std::exchange(describedPaths_[member.role], path) != path && !path.empty()) {
            const Drive drive = describeDrive(path).value_or(Drive());
            described[member.role] = {.path = path, .model = drive.model, .serial = drive.serial};
        }
    }
    return described;
}

void Recorder::noteDrives(const ArrayStatus& status, const std::map<Role, LastSeen>& described) {
    for (const MemberStatus& member : status.members) {
        MemberLedger& known = ledger_.members[member.role];
        LastSeen drive = described.contains(member.role) ? described.at(member.role) : known.drive;
        if (isAbsent(member) && drive.leftMs == 0) {
            drive.leftMs = nowMs();
        }
        const std::uint64_t count = member.counters.dropouts;
        const std::uint64_t counted = std::exchange(countedDropouts_[member.role], count);
        // The array's count restarts when the member is replaced.
        known.dropouts += count >= counted ? count - counted : count;
        isLedgerChanged_ = isLedgerChanged_ || count != counted || drive != known.drive;
        known.drive = std::move(drive);
    }
}

void Recorder::logChanges(const ArrayStatus& status) {
    for (const MemberStatus& member : status.members) {
        if (std::exchange(ledger_.members[member.role].state, member.state) != member.state) {
            isLedgerChanged_ = true;
            const LastSeen& drive = ledger_.members[member.role].drive;
            const bool isKnownToBeGone = isAbsent(member) && !drive.path.empty();
            add({.kind = EventKind::Member,
                 .severity = member.state == MemberState::Online ? Severity::Good : Severity::Attention,
                 .member = member.role,
                 .message = joinSentences(describeMember(member), isKnownToBeGone ? describeLastSeen(drive) : "")});
        }
    }
    if (std::exchange(ledger_.state, status.state) != status.state) {
        isLedgerChanged_ = true;
        const Severity trouble = status.state == ArrayState::Failed ? Severity::Danger : Severity::Attention;
        add({.kind = EventKind::State,
             .severity = status.state == ArrayState::Healthy ? Severity::Good : trouble,
             .message = joinSentences(describeArrayState(status.state), status.advice)});
    }
}

void Recorder::sample(const ArrayStatus& status, bool isFinal) {
    const std::lock_guard lock(mutex_);
    addSample(unsaved_, live_.sample(status));
    const bool sawDamage = unsaved_.corrected + unsaved_.uncorrectable > 0;
    if (isFinal || steadyMs() >= sampleDueMs_) {
        sampleDueMs_ = steadyMs() + kSampleMs;
        if (sawDamage || unsaved_.clean > 0) {
            history_.add(unsaved_);
        }
        unsaved_ = {};
    }
    if (steadyMs() >= thinningDueMs_) {
        thinningDueMs_ = steadyMs() + kThinEveryMs;
        history_.thin(nowMs());
    }
    history_.retryFile();
    write(isFinal);
}

void Recorder::save() {
    const std::lock_guard lock(mutex_);
    write(true);
}

void Recorder::saveLedger() {
    const std::lock_guard lock(mutex_);
    write(false);
}

void Recorder::write(bool isFinal) {
    for (Event& event : damageLog_.takeEvents(isFinal)) {
        add(std::move(event));
    }
    if (std::vector<Correction> corrections = damageLog_.takeCorrections(); !corrections.empty()) {
        history_.add(std::move(corrections));
    }
    if (std::exchange(isLedgerChanged_, false)) {
        ledger_.save(history_);
    }
}

void Recorder::beginJob(JobKind kind) {
    const std::lock_guard lock(mutex_);
    ledger_.passes[kind] = {.unconfirmed = ledger_.uncorrectable};
    live_.clearMap();
}

void Recorder::setWrittenColumns(std::vector<bool> written) {
    const std::lock_guard lock(mutex_);
    live_.setWrittenColumns(std::move(written));
}

Ledger Recorder::ledger() const {
    const std::lock_guard lock(mutex_);
    return ledger_;
}

std::vector<UndecodableBlocks> Recorder::uncorrectableBlocks(const ArrayStatus& status) const {
    std::unique_lock lock(mutex_);
    std::vector<UndecodableBlocks> runs = ledger_.undecodable();
    lock.unlock();
    // A share that matched its checksum is lost with the rest once its member has left.
    const int dataCount = status.geometry.dataCount();
    for (UndecodableBlocks& run : runs) {
        std::erase_if(run.verified, [&](Role role) {
            return !role.existsWith(dataCount) || status.members[role.index(dataCount)].state != MemberState::Online;
        });
    }
    return runs;
}

void Recorder::fill(Snapshot& snapshot) const {
    const std::lock_guard lock(mutex_);
    snapshot.members.resize(snapshot.array.members.size());
    live_.fill(snapshot);
    ledger_.fill(snapshot);
    snapshot.recentEvents = recentEvents_;
}

} // namespace fivefold
