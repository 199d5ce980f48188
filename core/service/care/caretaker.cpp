#include "core/service/care/caretaker.h"

#include "core/device/drives.h"
#include "core/service/advice/alert_delivery.h"
#include "core/service/api/condition.h"
#include "core/service/care/member_watch.h"
#include "core/service/smart/smart.h"
#include "core/service/system/paths.h"

namespace fivefold {
namespace {

constexpr std::int64_t kRetryMs = 60'000;

} // namespace

Caretaker::Caretaker(OpenArray open, MemberChanges& changes, std::function<Snapshot()> snapshot)
    : open_(open), changes_(changes), snapshot_(std::move(snapshot)),
      smartTypes_(open.registry.entry().care.smartTypes) {
    using namespace std::chrono_literals;
    for (const DeliveryChannel& channel : kDeliveryChannels) {
        outboxes_.emplace_back(
            channel, [this] { return open_.registry.entry(); },
            [this](Severity severity, const Message& news) {
                open_.recorder.log(EventKind::Recovery, severity, news);
            });
    }
    alertChecks_.emplace(500ms, [this] { raiseAlerts(); });
    smartChecks_.emplace(30min, [this] { checkSmart(); });
    searching_.emplace(1s, [watch = MemberWatch(open_, changes_)]() mutable { watch.look(); });
    if (open_.access == Access::ReadWrite) {
        if (open_.array.status().state != ArrayState::Failed) {
            open_.jobs.resumeInterrupted();
        }
        tending_.emplace(500ms, [this] { tend(); });
    }
}

Caretaker::~Caretaker() {
    isClosing_ = true;
}

std::vector<DeliveryView> Caretaker::deliveries() const {
    std::vector<DeliveryView> views;
    for (const Outbox& outbox : outboxes_) {
        if (std::optional<DeliveryView> view = outbox.view()) {
            views.push_back(std::move(*view));
        }
    }
    return views;
}

void Caretaker::raiseAlerts() {
    const std::lock_guard lock(alerting_);
    const Snapshot snapshot = snapshot_();
    std::map<std::string, std::int64_t> agesMs;
    for (const auto& [key, raisedMs] : raisedMs_) {
        agesMs[key] = steadyMs() - raisedMs;
    }
    const auto review = [&](std::vector<Alert>& alerts) { return reviewAlerts(alerts, snapshot, nowMs(), agesMs); };
    const std::vector<Alert> standing = open_.recorder.ledger(&Ledger::alerts);
    if (std::vector<Alert> trial = standing; review(trial).empty() && trial == standing) {
        // An idle array leaves its history, and the drive under that, alone.
        return;
    }
    for (const Alert& alert : open_.recorder.amend([&](Ledger& ledger) { return review(ledger.alerts); })) {
        raisedMs_[alert.key] = steadyMs();
        if (!snapshot.array.isSandbox) {
            open_.recorder.log(EventKind::Alert, alert.severity, alert.message, alert.member);
        }
        for (Outbox& outbox : outboxes_) {
            outbox.post(reportOf(snapshot, alert));
        }
        deliveries_.post([this, snapshot, alert] { deliver(snapshot, alert); });
    }
}

void Caretaker::deliver(const Snapshot& snapshot, const Alert& alert) {
    if (const Status ran = deliverAlert(snapshot, alert); !ran) {
        open_.recorder.log(EventKind::Recovery, Severity::Attention,
                           Message::tr("The alert command failed. {}", ran.error().message));
    }
}

void Caretaker::tend() {
    const ArrayStatus status = open_.array.status();
    const CareSettings care = open_.registry.entry().care;
    if (std::exchange(smartTypes_, care.smartTypes) != care.smartTypes) {
        checkSmartSoon();
    }
    if (status.state != ArrayState::Failed) {
        rebuildIfNeeded(status);
        bringInSpares(status, care);
        scrubIfDue(status, care);
    }
}

void Caretaker::bringInSpares(const ArrayStatus& status, const CareSettings& care) {
    std::size_t spares = readySpares(status).size();
    ReplaceMembers order;
    for (const MemberStatus& member : status.members) {
        // Between two claims to a role, only the admin chooses.
        const bool isContested = std::ranges::any_of(status.setAside, [&](const SetAsideDevice& device) {
            return isRival(device) && device.role == member.role;
        });
        if ((member.state != MemberState::Missing && member.state != MemberState::Failed) || isContested) {
            spareDueMs_.erase(member.role);
            continue;
        }
        std::int64_t& dueMs =
            spareDueMs_.try_emplace(member.role, steadyMs() + 1000LL * care.spareDelaySeconds).first->second;
        if (spares > 0 && steadyMs() >= dueMs) {
            --spares;
            dueMs = steadyMs() + kRetryMs;
            order.members.push_back({member.role});
        }
    }
    if (order.members.empty()) {
        return;
    }
    // The loss is told even where the spare is quick.
    raiseAlerts();
    if (const Result<JobStarted> started = changes_.replace(order);
        !started && std::exchange(lastSpareProblem_, started.error().message) != started.error().message) {
        open_.recorder.log(EventKind::Spare, Severity::Attention,
                           Message::tr("A spare could not take over. {}", lastSpareProblem_));
    }
}

/// A rebuild that the admin paused or cancelled is left so, until another member needs one. One that failed is retried.
void Caretaker::rebuildIfNeeded(const ArrayStatus& status) {
    const std::vector<Role> roles = membersToRebuild(status);
    const std::optional<JobView> last = open_.jobs.latest(JobKind::Rebuild);
    const bool isCovered = last && std::ranges::includes(last->members, roles);
    const bool isHeldBack = isCovered && (last->state == JobState::Running || last->state == JobState::Paused ||
                                          last->state == JobState::Cancelled);
    const bool isRecent = roles == lastRebuilt_ && steadyMs() - lastRebuildMs_ < kRetryMs;
    if (roles.empty()) {
        lastRebuilt_.clear();
    } else if (!isHeldBack && !isRecent) {
        lastRebuilt_ = roles;
        lastRebuildMs_ = steadyMs();
        // Only a grow can be in the way, and then the next round tries again.
        std::ignore = changes_.catchUp();
    }
}

void Caretaker::scrubIfDue(const ArrayStatus& status, const CareSettings& care) {
    const std::optional<JobView> job = open_.jobs.unfinished();
    const bool isTaken = job && (job->state == JobState::Running || job->kind == JobKind::Scrub);
    if (isTaken || !isScrubDue(status, care, open_.recorder.ledger(&Ledger::lastScheduledMs), nowMs())) {
        return;
    }
    if (open_.jobs.start({.view = {.kind = JobKind::Scrub, .limitBytesPerSecond = care.scrubLimitBytesPerSecond}})) {
        open_.recorder.amend([](Ledger& ledger) { ledger.lastScheduledMs = nowMs(); });
    }
}

void Caretaker::checkSmart() {
    auto types = open_.registry.entry().care.smartTypes.value_or(std::map<Role, std::string>());
    for (const MemberStatus& member : open_.array.status().members) {
        const std::optional<Drive> drive = describeDrive(member.path);
        if (!drive || isClosing_) {
            continue;
        }
        const SmartReading reading = readSmart(drive->path, types[member.role]);
        const bool isNews = open_.recorder.amend([&](Ledger& ledger) {
            std::optional<SmartReading>& last = ledger.members[member.role].smart;
            // A drive that sleeps, or does not answer this time, keeps its last reading.
            if (last && last->verdict >= SmartVerdict::Good && reading.verdict < SmartVerdict::Good) {
                return false;
            }
            const bool isWorse = !last || last->verdict < reading.verdict || concernOf(*last) < concernOf(reading);
            last = reading;
            return isWorse && reading.verdict >= SmartVerdict::Warning;
        });
        if (reading.verdict >= SmartVerdict::Good) {
            open_.recorder.history().add(SmartRecord{nowMs(), member.role, reading});
        }
        if (isNews) {
            open_.recorder.log(EventKind::Smart, Severity::Attention,
                               Message::compose("{}: {}", member.role, reading.reason), member.role);
        }
    }
}

} // namespace fivefold
