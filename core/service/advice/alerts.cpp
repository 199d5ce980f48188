#include "core/service/advice/alerts.h"

#include "core/service/api/condition.h"
#include "core/service/api/places.h"
#include "core/service/api/wording.h"
#include "core/service/smart/smart.h"

#include <bit>

namespace fivefold {
namespace {

constexpr std::int64_t kDayInMs = 86'400'000;
/// Counts of bad blocks climb all through a scrub, so they are news once they have doubled and an hour has passed.
constexpr std::int64_t kCountQuietMs = 3'600'000;

struct Cause {
    Alert alert;
    bool raises = true; ///< False keeps a standing alert, and starts none.
    std::int64_t quietMs = 0;
};

/// Whether the span is over, or else `thenMs` lies so far ahead that there is no telling.
bool hasPassed(std::int64_t spanMs, std::int64_t thenMs, std::int64_t atMs) {
    return atMs - thenMs >= spanMs || thenMs - atMs > std::min(spanMs, kDayInMs);
}

void addMemberCauses(std::vector<Cause>& causes, const ArrayStatus& array, const MemberStatus& member,
                     const MemberView& view) {
    const std::string name = member.role.name();
    if (member.state != MemberState::Online) {
        const bool isLoss = member.state == MemberState::Missing || member.state == MemberState::Failed;
        const SetAsideDevice* obstacle = obstacleTo(member, array);
        Message message = joinSentences(describeMember(member), describeLastSeen(view.lastSeen, placeOf(view).bay));
        if (obstacle != nullptr && !message.english().contains(obstacle->detail.english())) {
            message = joinSentences(message, describeSetAside(*obstacle));
        }
        causes.push_back({{.key = "lost:" + name, .member = member.role, .message = message}, isLoss});
    }
    if (member.isUnreliable) {
        causes.push_back({{.key = "unreliable:" + name, .member = member.role, .message = describeMember(member)}});
    }
    if (const std::uint64_t blocks = view.wrongBlocks + view.unreadableBlocks; blocks > 0) {
        const Message message = Message::tr("{} has returned wrong data in {}, and could not read {}.", name,
                                            blockCount(view.wrongBlocks), view.unreadableBlocks);
        causes.push_back({.alert = {.key = "wrong:" + name,
                                    .level = std::bit_width(blocks),
                                    .member = member.role,
                                    .message = message},
                          .quietMs = kCountQuietMs});
    }
    if (view.smart && view.smart->verdict >= SmartVerdict::Warning) {
        causes.push_back({{.key = "smart:" + name,
                           .level = concernOf(*view.smart),
                           .member = member.role,
                           .message = Message::compose("{}: {}", name, view.smart->reason)}});
    }
}

void nameDriveIn(Alert& alert, const MemberView& view) {
    alert.serial = view.drive.serial;
    alert.bay = placeOf(view).bay;
    // The alert for an absent member says which drive it was.
    if (!view.lastSeen || !alert.key.starts_with("lost:")) {
        alert.message.append(describeWhichDrive(*alert.member, view));
    }
}

void reword(Alert& standing, const Alert& fresh) {
    standing.message = fresh.message;
    standing.serial = fresh.serial;
    standing.bay = fresh.bay;
}

std::vector<Cause> causesIn(const Snapshot& snapshot) {
    const ArrayStatus& array = snapshot.array;
    std::vector<Cause> causes;
    for (std::size_t index = 0; index < snapshot.members.size(); ++index) {
        const std::size_t first = causes.size();
        addMemberCauses(causes, array, array.members[index], snapshot.members[index]);
        for (Cause& cause : std::span(causes).subspan(first)) {
            nameDriveIn(cause.alert, snapshot.members[index]);
        }
    }
    const Message headline = joinSentences(snapshot.headline.title, snapshot.headline.detail);
    if (array.lostCount > kCorrectionBudget) {
        const bool hasFailed = array.state == ArrayState::Failed;
        causes.push_back(
            {{.key = "array", .level = hasFailed ? 1U : 0U, .severity = Severity::Danger, .message = headline}});
    }
    if (const std::uint64_t blocks = unreadableBlocksIn(snapshot); blocks > 0) {
        causes.push_back({.alert = {.key = "data",
                                    .level = std::bit_width(blocks),
                                    .severity = Severity::Danger,
                                    .message = headline},
                          .quietMs = kCountQuietMs});
    }
    if (const ChecksumGaps gaps = array.checksumGaps; gaps != ChecksumGaps()) {
        const bool failsReads = gaps.contradicted > 0;
        causes.push_back({{.key = "checksums",
                           .level = failsReads ? 1U : 0U,
                           .severity = failsReads ? Severity::Danger : Severity::Attention,
                           .message = describeChecksumGaps(gaps)}});
    }
    if (!array.outOfSpace.empty()) {
        causes.push_back({{.key = "space", .message = describeLackOfSpace(array)}});
    }
    for (const SpareStatus& spare : array.spares) {
        if (spare.path.empty()) {
            causes.push_back({{.key = "spare:" + spare.id.text(), .message = Message::tr("A spare is missing.")}});
        }
    }
    if (const std::optional<JobView>& job = snapshot.job; job && job->state == JobState::Failed) {
        causes.push_back({{.key = "job", .message = describeJob(*job)}});
    }
    return causes;
}

} // namespace

std::vector<Alert> reviewAlerts(std::vector<Alert>& standing, const Snapshot& snapshot, std::int64_t atMs,
                                const std::map<std::string, std::int64_t>& agesMs) {
    std::vector<Alert> kept;
    std::vector<Alert> news;
    for (Cause& cause : causesIn(snapshot)) {
        const auto old = std::ranges::find(standing, cause.alert.key, &Alert::key);
        const bool isStanding = old != standing.end();
        const auto isQuietOver = [&] {
            const auto age = agesMs.find(old->key);
            return age != agesMs.end() ? age->second >= cause.quietMs : hasPassed(cause.quietMs, old->timeMs, atMs);
        };
        if (cause.raises && (!isStanding || (cause.alert.level > old->level && isQuietOver()))) {
            cause.alert.timeMs = atMs;
            news.push_back(cause.alert);
            kept.push_back(std::move(cause.alert));
        } else if (isStanding) {
            kept.push_back(*old);
            reword(kept.back(), cause.alert);
        }
    }
    standing = std::move(kept);
    return news;
}

void dropEndedAlerts(Snapshot& snapshot) {
    const std::vector<Cause> causes = snapshot.alerts.empty() ? std::vector<Cause>() : causesIn(snapshot);
    std::erase_if(snapshot.alerts, [&](const Alert& alert) {
        return std::ranges::none_of(causes, [&](const Cause& cause) { return cause.alert.key == alert.key; });
    });
    // A member may have been given a bay since its alert was raised.
    for (const Cause& cause : causes) {
        const auto alert = std::ranges::find(snapshot.alerts, cause.alert.key, &Alert::key);
        if (alert != snapshot.alerts.end() && cause.alert.member) {
            reword(*alert, cause.alert);
        }
    }
}

Status acknowledgeAlert(std::vector<Alert>& standing, const std::string& key) {
    if (!key.empty() && std::ranges::count(standing, key, &Alert::key) == 0) {
        return fail(ErrorCode::NotFound, Message::tr("No alert has the key \"{}\".", key));
    }
    for (Alert& alert : standing) {
        alert.isAcknowledged = alert.isAcknowledged || key.empty() || alert.key == key;
    }
    return {};
}

bool isScrubDue(const ArrayStatus& status, const CareSettings& care, std::int64_t lastTriedMs, std::int64_t atMs) {
    const std::int64_t lastMs =
        1000 * (status.scrub.lastFinishedAt != 0 ? status.scrub.lastFinishedAt : status.createdAt);
    return care.scrubEveryDays > 0 && status.readOnlyReason.empty() && status.state != ArrayState::Failed &&
           hasPassed(care.scrubEveryDays * kDayInMs, lastMs, atMs) && hasPassed(kDayInMs, lastTriedMs, atMs);
}

} // namespace fivefold
