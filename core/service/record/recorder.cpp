#include "core/service/record/recorder.h"

#include "core/service/api/places.h"
#include "core/service/api/wording.h"
#include "core/service/record/drive_identity.h"

#include <filesystem>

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

/// What to tell of a member that has another drive, or whose drive is in another slot.
Message describeTakeover(Role role, const FormerDrive& former, const LastSeen& drive, const Place& recorded) {
    const MemberView before{.drive = asLabelled(former.drive, former.smart), .place = recorded};
    const std::string bay = placeOf(before).bay;
    Message news;
    if (isSameDrive(former.drive, drive)) {
        news = Message::tr("The drive of {} has moved from bay \"{}\" to bay \"{}\".", role, bay, drive.slot);
    } else if (!before.drive.serial.empty() || !bay.empty()) {
        news = Message::tr("{} no longer uses {}.", role, nameDrive(before.drive, bay));
    }
    if (recorded != Place() && !isSameSlot(former.drive, drive)) {
        news.append(
            Message::tr("The bay and domain that were recorded for {} no longer apply, and were cleared.", role));
    }
    return news;
}

} // namespace

Recorder::Recorder(const std::string& historyPath, Geometry geometry)
    : history_(historyPath), places_(std::filesystem::path(historyPath).replace_filename("places.json")),
      geometry_(std::move(geometry)), ledger_(Ledger::load(history_)), sampleDueMs_(steadyMs() + kSampleMs),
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
    std::unique_lock lock(mutex_);
    if (geometry_.stripeCount != status.geometry.stripeCount) {
        // The columns of an expanded array cover other stripes.
        live_.clearMap();
    }
    geometry_ = status.geometry;
    const std::vector<Role> moved = noteTakeovers(status, described);
    noteDrives(status, described);
    lock.unlock();
    for (const Role role : moved) {
        if (const Status cleared = places_.record(role, "", ""); !cleared) {
            log(EventKind::Member, Severity::Attention,
                Message::tr("The old bay of {} could not be cleared, so do not trust it. {}", role,
                            cleared.error().message),
                role);
        }
    }
    lock.lock();
    logChanges(status);
}

void Recorder::noteReplacement(Role role, const MemberLedger& before) {
    const std::lock_guard inOrder(observing_);
    // A new drive may have the old one's path.
    describedPaths_.erase(role);
    amend([&](Ledger& ledger) {
        ledger.forget(role);
        ledger.members[role].former = before.former.value_or(FormerDrive{before.drive, before.smart});
    });
}

Status Recorder::place(Role role, const std::optional<std::string>& bay, const std::optional<std::string>& domain) {
    const Place before = places_.places()[role];
    FIVEFOLD_TRY(places_.record(role, bay, domain));
    const Place after = places_.places()[role];
    Message news;
    if (after.bay != before.bay) {
        news = after.bay.empty() ? Message::tr("The bay of {} was cleared.", role)
                                 : Message::tr("{} is in bay \"{}\".", role, after.bay);
    }
    if (after.domain != before.domain) {
        news.append(after.domain.empty() ? Message::tr("The domain of {} was cleared.", role)
                                         : Message::tr("{} is in the domain \"{}\".", role, after.domain));
    }
    if (!news.empty()) {
        log(EventKind::Member, Severity::Good, news, role);
    }
    return {};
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
    std::vector<EnclosureSlot> all;
    for (const MemberStatus& member : status.members) {
        const std::string path = isAbsent(member) ? "" : member.path;
        if (std::exchange(describedPaths_[member.role], path) != path && !path.empty()) {
            if (described.empty()) {
                all = listSlots();
            }
            described[member.role] = identifyDriveAt(path, all);
        }
    }
    return described;
}

/// Returns the members whose recorded place is no longer true. A wrong bay is worse than none: it has the admin pull a
/// sound drive.
std::vector<Role> Recorder::noteTakeovers(const ArrayStatus& status, const std::map<Role, LastSeen>& described) {
    std::vector<Role> moved;
    for (const MemberStatus& member : status.members) {
        MemberLedger& known = ledger_.members[member.role];
        const LastSeen& drive = described.contains(member.role) ? described.at(member.role) : known.drive;
        // The drive may also have been moved, or replaced by an owner that keeps another history.
        if (!known.former && (haveOtherSerials(known.drive, drive) || haveOtherSlots(known.drive, drive))) {
            known.former = {known.drive, known.smart};
        }
        if (!known.former || isAbsent(member) || !member.replacementPath.empty()) {
            continue;
        }
        const FormerDrive former = *std::exchange(known.former, std::nullopt);
        isLedgerChanged_ = true;
        if (!isSameDrive(former.drive, drive)) {
            known.smart.reset();
        } else if (!haveOtherSlots(former.drive, drive)) {
            continue;
        }
        if (Message news = describeTakeover(member.role, former, drive, places_.places()[member.role]); !news.empty()) {
            add({.kind = EventKind::Member, .member = member.role, .message = std::move(news)});
        }
        if (!isSameSlot(former.drive, drive)) {
            moved.push_back(member.role);
        }
    }
    return moved;
}

Message Recorder::describeDriveOf(const MemberStatus& member) {
    const MemberLedger& known = ledger_.members[member.role];
    const MemberView view{.drive = asLabelled(known.drive, known.smart), .place = places_.places()[member.role]};
    if (isAbsent(member) && !view.drive.path.empty()) {
        return describeLastSeen(view.drive, placeOf(view).bay);
    }
    return member.state == MemberState::Online ? Message() : describeWhichDrive(member.role, view);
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
            add({.kind = EventKind::Member,
                 .severity = member.state == MemberState::Online ? Severity::Good : Severity::Attention,
                 .member = member.role,
                 .message = joinSentences(describeMember(member), describeDriveOf(member))});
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

void Recorder::sampleVolume(std::uint64_t bytesRead, std::uint64_t bytesWritten) {
    const std::lock_guard lock(mutex_);
    live_.sampleVolume(bytesRead, bytesWritten);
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
    snapshot.knowsPlaces = true;
    snapshot.placesProblem = places_.problem();
    std::map<Role, Place> places = places_.places();
    for (std::size_t index = 0; index < snapshot.members.size(); ++index) {
        snapshot.members[index].place = std::move(places[snapshot.array.members[index].role]);
    }
}

} // namespace fivefold
