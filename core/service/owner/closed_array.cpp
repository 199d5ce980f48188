#include "core/service/advice/advice.h"
#include "core/service/advice/alert_delivery.h"
#include "core/service/advice/alerts.h"
#include "core/service/catalogue/catalogue.h"
#include "core/service/delivery/backlog.h"
#include "core/service/owner/owner.h"
#include "core/service/record/recorder.h"
#include "core/service/system/places.h"

namespace fivefold {
namespace {

Message adviceForAbsent(const KnownArray& array) {
    for (const ProbedDevice& probed : scanForMembers(array, Escalation::None).others) {
        if (!probed.label && (probed.label.error().code == ErrorCode::DamagedLabel ||
                              probed.label.error().code == ErrorCode::NewerFormat)) {
            return Message::tr("No member of {} has a label that can be read. {}", array.name,
                               probed.label.error().message);
        }
    }
    const Message where =
        array.folder.empty() ? Message::tr("on any drive that can be read") : Message::tr("in {}", array.folder);
    return Message::tr("No member of {0} is {1}. Attach its drives, or name the folder that its images were moved to. "
                       "If it is gone for good, `fivefoldctl forget {2}` takes it off the list.",
                       array.name, where, handleOf(array.uuid, array.name));
}

void raiseClosedAlert(const KnownArray& array, Recorder& recorder, const Snapshot& snapshot) {
    std::vector<AlertReport> reports;
    for (const Alert& alert :
         recorder.amend([&](Ledger& ledger) { return reviewAlerts(ledger.alerts, snapshot, nowMs()); })) {
        // One alert says more than one for each member.
        if (alert.key == "array") {
            recorder.log(EventKind::Alert, alert.severity, alert.message);
            std::ignore = deliverAlert(snapshot, alert);
            reports.push_back(reportOf(snapshot, alert));
        }
    }
    deliverOnce(array, reports);
}

Snapshot closedSnapshot(const KnownArray& array, OwnerKind asker, const std::optional<Error>& conflict) {
    Snapshot snapshot{.array = {.name = array.name,
                                .uuid = array.uuid,
                                .isSandbox = array.isSandbox,
                                .geometry = array.geometry,
                                .state = ArrayState::Failed,
                                .lostCount = array.geometry.memberCount(),
                                .readOnlyReason = Message::tr("The array cannot be opened."),
                                .advice = conflict ? conflict->message : adviceForAbsent(array)},
                      .folder = array.folder,
                      .care = array.care};
    for (int index = 0; index < array.geometry.memberCount(); ++index) {
        snapshot.array.members.push_back({.role = Role::at(index, array.geometry.dataCount())});
    }
    for (const ProbedDevice& member :
         conflict ? scanForMembers(array, Escalation::Quiet).members : std::vector<ProbedDevice>()) {
        if (member.label->role) {
            snapshot.array.setAside.push_back(
                {member.path, SetAsideReason::Diverged, member.label->role,
                 Message::tr("{} is {} in one of the histories.", member.path, member.label->role->name())});
        }
    }
    Recorder recorder(historyPathOf(array), array.geometry);
    if (!conflict) {
        recorder.noteAllGone();
    }
    recorder.fill(snapshot);
    for (MemberView& member : snapshot.members) {
        member.lastSeen = conflict ? std::nullopt : member.lastSeen;
    }
    advise(snapshot, {.isClosed = true});
    if (asker == OwnerKind::Service) {
        raiseClosedAlert(array, recorder, snapshot);
    }
    snapshot.deliveries = savedDeliveries(array);
    return snapshot;
}

} // namespace

Result<Reply> answerForClosedArray(const KnownArray& array, const Command& command, OwnerKind asker,
                                   const std::optional<Error>& conflict) {
    if (std::holds_alternative<GetSnapshot>(command)) {
        return closedSnapshot(array, asker, conflict);
    }
    if (const auto* query = std::get_if<QueryEvents>(&command)) {
        return History(historyPathOf(array)).events(query->filter);
    }
    if (const auto* query = std::get_if<QueryTrends>(&command)) {
        return History(historyPathOf(array)).trends(query->sinceMs, query->buckets, query->member);
    }
    return conflict ? std::unexpected(*conflict) : fail(ErrorCode::TooManyLost, adviceForAbsent(array));
}

} // namespace fivefold
