#include "core/service/record/recorder.h"

#include "core/service/api/wording.h"

#include <fmt/format.h>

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
      recentEvents_(history_.events({.limit = Snapshot::kMaxRecentEvents})) {}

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

void Recorder::add(Event event) {
    recentEvents_.insert(recentEvents_.begin(), history_.add(std::move(event)));
    recentEvents_.resize(std::min(recentEvents_.size(), Snapshot::kMaxRecentEvents));
}

void Recorder::log(EventKind kind, Severity severity, std::string message, std::optional<Role> member) {
    const std::lock_guard lock(mutex_);
    add({.kind = kind, .severity = severity, .member = member, .message = std::move(message)});
}

void Recorder::observe(const Array& array) {
    const std::lock_guard inOrder(observing_);
    const ArrayStatus status = array.status();
    const std::lock_guard lock(mutex_);
    geometry_ = status.geometry;
    logChanges(status);
}

void Recorder::logChanges(const ArrayStatus& status) {
    for (const MemberStatus& member : status.members) {
        if (std::exchange(ledger_.members[member.role].state, member.state) != member.state) {
            isLedgerChanged_ = true;
            add({.kind = EventKind::Member,
                 .severity = member.state == MemberState::Online ? Severity::Good : Severity::Attention,
                 .member = member.role,
                 .message = describeMember(member)});
        }
    }
    if (std::exchange(ledger_.state, status.state) != status.state) {
        isLedgerChanged_ = true;
        const Severity trouble = status.state == ArrayState::Failed ? Severity::Danger : Severity::Attention;
        add({.kind = EventKind::State,
             .severity = status.state == ArrayState::Healthy ? Severity::Good : trouble,
             .message = joinSentences(fmt::format("The array is {}.", nameOf(status.state)), status.advice)});
    }
}

void Recorder::sample(const ArrayStatus& status, bool isFinal) {
    const std::lock_guard lock(mutex_);
    addSample(unsaved_, live_.sample(status));
    const bool sawDamage = unsaved_.corrected + unsaved_.uncorrectable > 0;
    if (isFinal || nowMs() - unsaved_.timeMs >= kSampleMs) {
        if (sawDamage || unsaved_.clean > 0) {
            history_.add(unsaved_);
        }
        unsaved_ = {};
    }
    if (nowMs() - thinnedMs_ >= kThinEveryMs) {
        thinnedMs_ = nowMs();
        history_.thin(thinnedMs_);
    }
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

void Recorder::beginJob() {
    const std::lock_guard lock(mutex_);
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

std::vector<Range> Recorder::uncorrectableBlocks() const {
    const std::lock_guard lock(mutex_);
    return ledger_.uncorrectable;
}

void Recorder::fill(Snapshot& snapshot) const {
    const std::lock_guard lock(mutex_);
    snapshot.members.resize(snapshot.array.members.size());
    live_.fill(snapshot);
    ledger_.fill(snapshot);
    snapshot.recentEvents = recentEvents_;
}

} // namespace fivefold
