#include "core/service/advice/advice.h"
#include "core/service/api/condition.h"
#include "core/service/api/sets.h"
#include "core/service/api/wording.h"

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

/// The sentence comes from Message::trn(), with "{members}" in it.
Message clauseAbout(const std::vector<Role>& roles, const Message& sentence) {
    return roles.empty() ? Message() : sentence.with("members", nameOrCount(roles));
}

/// Why members are not in use although their drives are attached.
Message describeObstacles(const ArrayStatus& array) {
    constexpr int kMostTold = 3;
    Message text;
    int count = 0;
    for (const MemberStatus& member : array.members) {
        if (const SetAsideDevice* device = obstacleTo(member, array); device != nullptr && ++count <= kMostTold) {
            text = joinSentences(text, describeSetAside(*device));
        }
    }
    return count <= kMostTold ? text : Message::tr("{} {} drives in all are set aside.", text, count);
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

Message describeFaults(const Snapshot& snapshot) {
    const auto wrong = rolesWhere(snapshot, [](const MemberStatus&, const MemberView& view) { return view.isWrong; });
    const std::vector<Role> missing = rolesIn(snapshot, MemberState::Missing);
    const std::vector<Role> failed = rolesIn(snapshot, MemberState::Failed);
    const std::vector<Role> offline = rolesIn(snapshot, MemberState::Offline);
    const std::vector<Role> stale = rolesIn(snapshot, MemberState::Stale);
    const std::vector<Role> rebuilding = rolesIn(snapshot, MemberState::Rebuilding);
    const std::vector<Role> unreliable = unreliableRoles(snapshot);
    return Message::join(
        {clauseAbout(missing, Message::trn("{members} is missing.", "{members} are missing.", missing.size())),
         clauseAbout(failed, Message::trn("{members} has failed.", "{members} have failed.", failed.size())),
         describeObstacles(snapshot.array),
         clauseAbout(offline, Message::trn("{members} is offline.", "{members} are offline.", offline.size())),
         clauseAbout(stale,
                     Message::trn("{members} missed some writes.", "{members} missed some writes.", stale.size())),
         clauseAbout(rebuilding,
                     Message::trn("{members} is partly rebuilt.", "{members} are partly rebuilt.", rebuilding.size())),
         clauseAbout(wrong, Message::trn("{members} has returned wrong data.", "{members} have returned wrong data.",
                                         wrong.size())),
         clauseAbout(unreliable,
                     Message::trn("{members} is unreliable.", "{members} are unreliable.", unreliable.size()))});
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

Headline headlineWith(Severity severity, Message title, Message detail, NextStep next) {
    return {severity, std::move(title), std::move(detail), next.action, std::move(next.members)};
}

/// With four lost, the last check need not cover data that has no checksum.
bool mayLackBothWitnesses(const ArrayStatus& array) {
    return array.checksumGaps.unknown > 0 && array.lostCount >= kCorrectionBudget;
}

Headline unreadableHeadline(const Snapshot& snapshot) {
    const SyndromeView& found = snapshot.syndromes;
    Message detail =
        found.uncorrectableBlocks > 0
            ? Message::tr("{} could not be corrected when last read. If no member can be brought back or blamed, write "
                          "over that from a backup.",
                          blockCount(found.uncorrectableBlocks))
            : Message::tr("{} lost. Write over them from a backup.", blockCount(snapshot.array.lostBlocks));
    detail = joinSentences(
        detail, clauseAbout(found.suspects, Message::trn("{members} is the suspect.", "{members} are the suspects.",
                                                         found.suspects.size())));
    const bool isRestSure = snapshot.array.checksumGaps.contradicted == 0 && !mayLackBothWitnesses(snapshot.array);
    detail = joinSentences(joinSentences(detail, describeFaults(snapshot)),
                           isRestSure ? Message::tr("The rest of the volume is readable.") : Message());
    NextStep next = ifAllowed(snapshot, Action::Scrub);
    if (snapshot.array.lostCount > 0) {
        next = allows(snapshot.allowed, Action::Rebuild) ? wayToRestoreProtection(snapshot) : wayToBringBack(snapshot);
    }
    if (!found.suspects.empty() && (next.action == Action::Scrub || next.action == Action::Rescan)) {
        next = ifAllowed(snapshot, Action::RepairSuspects, found.suspects);
    }
    return headlineWith(Severity::Danger, Message::tr("Some data cannot be read."), detail, next);
}

Headline degradedHeadline(const Snapshot& snapshot, const std::optional<JobView>& job) {
    const int lost = snapshot.array.lostCount;
    const Geometry& geometry = snapshot.array.geometry;
    Message outlook = Message::tr("It can lose {} more.", geometry.rule().remaining(lost, 0));
    if (lost > kCorrectionBudget) {
        outlook = geometry.hasChecksums ? Message::tr("The checksums still check every read, but nothing wrong can be "
                                                      "put right, and the array is read-only.")
                                        : Message::tr("Nothing can be checked, and the array is read-only.");
    } else if (lost == kCorrectionBudget) {
        outlook = Message::tr("One more loss could cost data.");
    } else if (snapshot.protection.wrong > 0) {
        outlook = Message::tr("Every read is being corrected.");
    }
    const bool isRebuilding = job && job->kind == JobKind::Rebuild && job->state == JobState::Running;
    return headlineWith(Severity::Attention,
                        isRebuilding ? Message::tr("Rebuilding. All data is readable.")
                                     : Message::tr("Degraded. All data is readable."),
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
            return headlineWith(
                Severity::Attention, Message::tr("A drive is wearing out. All data is readable."),
                clauseAbout(roles, Message::trn("{members} reports trouble through SMART.",
                                                "{members} report trouble through SMART.", roles.size())),
                rolesAllowing(snapshot, Action::Replace).empty() ? NextStep{} : NextStep{Action::Replace, roles});
        }
    }
    return std::nullopt;
}

Headline unreliableHeadline(const Snapshot& snapshot, const std::vector<Role>& roles) {
    const MemberStatus& first = snapshot.array.members[roles.front().index(snapshot.array.geometry.dataCount())];
    return headlineWith(Severity::Attention, Message::tr("A drive is unreliable. All data is readable."),
                        joinSentences(joinSentences(describeFaults(snapshot), first.detail),
                                      Message::tr("Check the cable and the power, or replace the drive.")),
                        rolesAllowing(snapshot, Action::Replace).empty() ? NextStep{}
                                                                         : NextStep{Action::Replace, roles});
}

Headline failedHeadline(const Snapshot& snapshot) {
    const ArrayStatus& array = snapshot.array;
    const Message detail =
        array.advice.empty() ? describeFaults(snapshot) : joinSentences(array.advice, describeObstacles(array));
    if (!isPartlyReadable(array)) {
        return headlineWith(Severity::Danger, Message::tr("Failed. The data cannot be read."), detail,
                            wayToBringBack(snapshot));
    }
    return headlineWith(
        Severity::Danger, Message::tr("Failed. Only part of the data can be read."),
        joinSentences(detail,
                      Message::tr("What lies on the remaining data members is still checked, and can be salvaged.")),
        wayToBringBack(snapshot));
}

Message describeGuarantee(const Geometry& geometry) {
    return geometry.hasChecksums
               ? Message::tr("Any four members can be lost or return wrong data, in any mix, at no cost.")
               : Message::tr("Any four members can be lost, or any two return wrong data, at no cost.");
}

/// Gaps in the checksums take the title only where nothing as grave has it.
Headline withChecksumGaps(Headline headline, const Snapshot& snapshot) {
    const ChecksumGaps& gaps = snapshot.array.checksumGaps;
    const Message meaning = describeChecksumGaps(gaps);
    if (gaps.contradicted > 0 && headline.severity != Severity::Danger) {
        return headlineWith(Severity::Danger, Message::tr("Some data cannot be vouched for."),
                            joinSentences(meaning, describeFaults(snapshot)), {headline.next, headline.nextMembers});
    }
    if (mayLackBothWitnesses(snapshot.array) && headline.severity != Severity::Danger) {
        return headlineWith(Severity::Danger, Message::tr("Degraded. Some data may not be readable."),
                            joinSentences(describeFaults(snapshot),
                                          Message::tr("The checksums of {} are beyond recovery. Where no check is left "
                                                      "either, that data can only be salvaged.",
                                                      blockCount(gaps.unknown))),
                            {headline.next, headline.nextMembers});
    }
    if (gaps.unknown > 0 && headline.severity == Severity::Good) {
        return headlineWith(Severity::Attention, Message::tr("Some checksums are lost. All data is readable."), meaning,
                            {headline.next});
    }
    headline.detail = joinSentences(headline.detail, meaning);
    return headline;
}

Headline membersHeadline(const Snapshot& snapshot, const AdviceInputs& inputs) {
    const ArrayStatus& array = snapshot.array;
    if (array.state == ArrayState::Failed) {
        return failedHeadline(snapshot);
    }
    if (array.heldBlocks > 0) {
        return headlineWith(Severity::Danger, Message::tr("Some data cannot be read, and nothing can be written."),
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
        return headlineWith(
            Severity::Attention, Message::tr("Wrong data was caught. All data is readable."),
            Message::tr("{} Reads are corrected, and a full scrub repairs the rest.", describeFaults(snapshot)),
            routine);
    }
    if (const std::vector<Role> roles = unreliableRoles(snapshot); !roles.empty()) {
        return unreliableHeadline(snapshot, roles);
    }
    if (std::optional<Headline> worn = smartHeadline(snapshot)) {
        return *worn;
    }
    return headlineWith(Severity::Good, Message::tr("Healthy. All data is protected."),
                        describeGuarantee(array.geometry), routine);
}

/// The serials and bays of the members in trouble. Past a few, the members' own alerts have them.
Message describeTroubledDrives(const Snapshot& snapshot) {
    constexpr std::size_t kMostTold = 5;
    std::vector<Message> sentences;
    for (std::size_t index = 0; index < snapshot.members.size() && sentences.size() < kMostTold; ++index) {
        const MemberStatus& member = snapshot.array.members[index];
        const MemberView& view = snapshot.members[index];
        const bool isTroubled = member.state != MemberState::Online || member.isUnreliable || view.isWrong ||
                                view.isSuspect || (view.smart && view.smart->verdict >= SmartVerdict::Warning);
        if (Message which = isTroubled ? describeWhichDrive(member.role, view) : Message(); !which.empty()) {
            sentences.push_back(std::move(which));
        }
    }
    return Message::join(sentences);
}

} // namespace

Headline headlineOf(const Snapshot& snapshot, const AdviceInputs& inputs) {
    Headline headline = withChecksumGaps(membersHeadline(snapshot, inputs), snapshot);
    const Message noSpace = describeLackOfSpace(snapshot.array);
    if (!noSpace.empty() && headline.severity == Severity::Good) {
        return headlineWith(Severity::Attention, Message::tr("There is no space left. All data is readable."), noSpace,
                            {});
    }
    headline.detail = joinSentences(headline.detail, noSpace);
    if (headline.severity != Severity::Good) {
        headline.detail.append(describeTroubledDrives(snapshot));
    }
    return headline;
}

} // namespace fivefold
