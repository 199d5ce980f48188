#include "core/service/advice/advice.h"
#include "core/service/api/condition.h"
#include "core/service/api/sets.h"
#include "core/service/api/units.h"
#include "core/service/api/wording.h"

#include <fmt/ranges.h>

namespace fivefold {
namespace {

struct NextStep {
    Action action = Action::None;
    std::vector<Role> members;
};

template <typename Test>
std::vector<Role> rolesWhere(const Snapshot& snapshot, Test test) {
    std::vector<Role> roles;
    for (std::size_t index = 0; index < snapshot.members.size(); ++index) {
        if (test(snapshot.array.members[index], snapshot.members[index])) {
            roles.push_back(snapshot.array.members[index].role);
        }
    }
    return roles;
}

std::vector<Role> rolesIn(const Snapshot& snapshot, MemberState state) {
    return rolesWhere(snapshot, [&](const MemberStatus& member, const MemberView&) { return member.state == state; });
}

std::vector<Role> rolesAllowing(const Snapshot& snapshot, Action action) {
    return rolesWhere(snapshot,
                      [&](const MemberStatus&, const MemberView& view) { return allows(view.allowed, action); });
}

std::string clauseAbout(const std::vector<Role>& roles, const char* one, const char* many) {
    const std::string who = roles.size() > 8 ? countOf(roles.size(), "member") : nameRoles(roles);
    return roles.empty() ? "" : fmt::format("{} {}.", who, roles.size() == 1 ? one : many);
}

/// Why members are not in use although their drives are attached.
std::string describeObstacles(const ArrayStatus& array) {
    constexpr int kMostTold = 3;
    std::string text;
    int count = 0;
    for (const MemberStatus& member : array.members) {
        if (const SetAsideDevice* device = obstacleTo(member, array); device != nullptr && ++count <= kMostTold) {
            text = joinSentences(text, describeSetAside(*device));
        }
    }
    return count <= kMostTold ? text : fmt::format("{} {} drives in all are set aside.", text, count);
}

std::vector<Role> unreliableRoles(const Snapshot& snapshot) {
    return rolesWhere(snapshot, [](const MemberStatus& member, const MemberView&) {
        return member.isUnreliable && member.state == MemberState::Online;
    });
}

/// A drive that was reused may be trusted too, but that erases it, and so is never the advice.
bool awaitsChoice(const Snapshot& snapshot) {
    return allows(snapshot.allowed, Action::Trust) && std::ranges::any_of(snapshot.array.setAside, isRival);
}

std::string describeFaults(const Snapshot& snapshot) {
    const auto wrong = rolesWhere(snapshot, [](const MemberStatus&, const MemberView& view) { return view.isWrong; });
    std::string text;
    for (const std::string& clause :
         {clauseAbout(rolesIn(snapshot, MemberState::Missing), "is missing", "are missing"),
          clauseAbout(rolesIn(snapshot, MemberState::Failed), "has failed", "have failed"),
          describeObstacles(snapshot.array),
          clauseAbout(rolesIn(snapshot, MemberState::Offline), "is offline", "are offline"),
          clauseAbout(rolesIn(snapshot, MemberState::Stale), "missed some writes", "missed some writes"),
          clauseAbout(rolesIn(snapshot, MemberState::Rebuilding), "is partly rebuilt", "are partly rebuilt"),
          clauseAbout(wrong, "has returned wrong data", "have returned wrong data"),
          clauseAbout(unreliableRoles(snapshot), "is unreliable", "are unreliable")}) {
        text = joinSentences(text, clause);
    }
    return text;
}

NextStep ifAllowed(const Snapshot& snapshot, Action action, std::vector<Role> members = {}) {
    return allows(snapshot.allowed, action) ? NextStep{action, std::move(members)} : NextStep{};
}

/// Where data is at stake, an old member is worth more than a new one.
NextStep wayToBringBack(const Snapshot& snapshot) {
    if (awaitsChoice(snapshot)) {
        return {Action::Trust};
    }
    if (const std::vector<Role> pulled = rolesAllowing(snapshot, Action::PutBack); !pulled.empty()) {
        return {Action::PutBack, {pulled.front()}};
    }
    for (const MemberState state : {MemberState::Offline, MemberState::Failed}) {
        if (const std::vector<Role> roles = rolesIn(snapshot, state); !roles.empty()) {
            return {Action::SetOnline, {roles.front()}};
        }
    }
    return {Action::Rescan};
}

NextStep wayToRestoreProtection(const Snapshot& snapshot) {
    if (awaitsChoice(snapshot)) {
        return {Action::Trust};
    }
    if (allows(snapshot.allowed, Action::Rebuild)) {
        return {Action::Rebuild, membersToRebuild(snapshot.array)};
    }
    // A drive that is only held, write-protected or the like needs that put right, and no new drive.
    const std::vector<Role> hindered = rolesWhere(snapshot, [&](const MemberStatus& member, const MemberView&) {
        const SetAsideDevice* device = obstacleTo(member, snapshot.array);
        return device != nullptr && device->obstacle != Obstacle::Reused;
    });
    std::vector<Role> gone = rolesIn(snapshot, MemberState::Missing);
    addRoles(gone, rolesIn(snapshot, MemberState::Failed));
    std::erase_if(gone, [&](Role role) { return std::ranges::count(hindered, role) > 0; });
    if (gone.empty() && !hindered.empty()) {
        return {Action::Rescan};
    }
    const std::vector<Role> offline = rolesIn(snapshot, MemberState::Offline);
    if (rolesAllowing(snapshot, Action::Replace).empty() || (gone.empty() && offline.empty())) {
        return {};
    }
    return gone.empty() ? NextStep{Action::SetOnline, {offline.front()}} : NextStep{Action::Replace, gone};
}

Headline headlineWith(Severity severity, std::string title, std::string detail, NextStep next) {
    return {severity, std::move(title), std::move(detail), next.action, std::move(next.members)};
}

Headline unreadableHeadline(const Snapshot& snapshot) {
    const SyndromeView& found = snapshot.syndromes;
    std::string detail = found.uncorrectableBlocks > 0
                             ? countOf(found.uncorrectableBlocks, "block") +
                                   " could not be corrected when last read. If no member can be brought back or "
                                   "blamed, write over that from a backup."
                             : countOf(snapshot.array.lostBlocks, "block") + " lost. Write over them from a backup.";
    detail = joinSentences(detail, clauseAbout(found.suspects, "is the suspect", "are the suspects"));
    detail = joinSentences(joinSentences(detail, describeFaults(snapshot)), "The rest of the volume is readable.");
    NextStep next = ifAllowed(snapshot, Action::Scrub);
    if (snapshot.array.lostCount > 0) {
        next = allows(snapshot.allowed, Action::Rebuild) ? wayToRestoreProtection(snapshot) : wayToBringBack(snapshot);
    }
    if (!found.suspects.empty() && (next.action == Action::Scrub || next.action == Action::Rescan)) {
        next = ifAllowed(snapshot, Action::RepairSuspects, found.suspects);
    }
    return headlineWith(Severity::Danger, "Some data cannot be read.", detail, next);
}

Headline degradedHeadline(const Snapshot& snapshot, const std::optional<JobView>& job) {
    const int lost = snapshot.array.lostCount;
    std::string outlook = fmt::format("It can lose {} more.", kSyndromeRule.remaining(lost, 0));
    if (lost > kCorrectionBudget) {
        outlook = "Nothing can be checked, and the array is read-only.";
    } else if (lost == kCorrectionBudget) {
        outlook = "One more loss could cost data.";
    } else if (snapshot.protection.wrong > 0) {
        outlook = "Every read is being corrected.";
    }
    const bool isRebuilding = job && job->kind == JobKind::Rebuild && job->state == JobState::Running;
    return headlineWith(Severity::Attention,
                        isRebuilding ? "Rebuilding. All data is readable." : "Degraded. All data is readable.",
                        joinSentences(describeFaults(snapshot), outlook), wayToRestoreProtection(snapshot));
}

/// A warning stops asking for attention once it is acknowledged. A failing drive does not.
std::optional<Headline> smartHeadline(const Snapshot& snapshot) {
    for (const SmartVerdict verdict : {SmartVerdict::Failing, SmartVerdict::Warning}) {
        const auto roles = rolesWhere(snapshot, [&](const MemberStatus& member, const MemberView& view) {
            const auto alert = std::ranges::find(snapshot.alerts, "smart:" + member.role.name(), &Alert::key);
            return view.smart && view.smart->verdict == verdict &&
                   (verdict == SmartVerdict::Failing || alert == snapshot.alerts.end() || !alert->isAcknowledged);
        });
        if (!roles.empty()) {
            return headlineWith(Severity::Attention, "A drive is wearing out. All data is readable.",
                                clauseAbout(roles, "reports trouble through SMART", "report trouble through SMART"),
                                rolesAllowing(snapshot, Action::Replace).empty() ? NextStep{}
                                                                                 : NextStep{Action::Replace, roles});
        }
    }
    return std::nullopt;
}

Headline unreliableHeadline(const Snapshot& snapshot, const std::vector<Role>& roles) {
    const MemberStatus& first = snapshot.array.members[roles.front().index(snapshot.array.geometry.dataCount())];
    return headlineWith(Severity::Attention, "A drive is unreliable. All data is readable.",
                        joinSentences(joinSentences(describeFaults(snapshot), first.detail),
                                      "Check the cable and the power, or replace the drive."),
                        rolesAllowing(snapshot, Action::Replace).empty() ? NextStep{}
                                                                         : NextStep{Action::Replace, roles});
}

Headline membersHeadline(const Snapshot& snapshot, const AdviceInputs& inputs) {
    const ArrayStatus& array = snapshot.array;
    if (array.state == ArrayState::Failed) {
        return headlineWith(Severity::Danger, "Failed. The data cannot be read.",
                            array.advice.empty() ? describeFaults(snapshot)
                                                 : joinSentences(array.advice, describeObstacles(array)),
                            wayToBringBack(snapshot));
    }
    if (array.heldBlocks > 0) {
        return headlineWith(Severity::Danger, "Some data cannot be read, and nothing can be written.",
                            joinSentences(describeFaults(snapshot), array.readOnlyReason), wayToBringBack(snapshot));
    }
    if (unreadableBlocksIn(snapshot) > 0) {
        return unreadableHeadline(snapshot);
    }
    if (array.lostCount > 0) {
        return degradedHeadline(snapshot, inputs.unfinishedJob);
    }
    const NextStep routine =
        ifAllowed(snapshot, allows(snapshot.allowed, Action::Resume) ? Action::Resume : Action::Scrub);
    if (snapshot.protection.wrong > 0) {
        return headlineWith(Severity::Attention, "Wrong data was caught. All data is readable.",
                            describeFaults(snapshot) + " Reads are corrected, and a full scrub repairs the rest.",
                            routine);
    }
    if (const std::vector<Role> roles = unreliableRoles(snapshot); !roles.empty()) {
        return unreliableHeadline(snapshot, roles);
    }
    if (std::optional<Headline> worn = smartHeadline(snapshot)) {
        return *worn;
    }
    return headlineWith(Severity::Good, "Healthy. All data is protected.",
                        "Any four members can be lost, or any two return wrong data, at no cost.", routine);
}

} // namespace

Headline headlineOf(const Snapshot& snapshot, const AdviceInputs& inputs) {
    Headline headline = membersHeadline(snapshot, inputs);
    const std::string noSpace = describeLackOfSpace(snapshot.array);
    if (!noSpace.empty() && headline.severity == Severity::Good) {
        return headlineWith(Severity::Attention, "There is no space left. All data is readable.", noSpace, {});
    }
    headline.detail = joinSentences(headline.detail, noSpace);
    return headline;
}

} // namespace fivefold
