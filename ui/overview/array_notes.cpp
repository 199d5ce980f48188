#include "ui/overview/array_notes.h"

#include "core/service/api/condition.h"
#include "core/service/api/places.h"
#include "core/service/api/wording.h"
#include "ui/widgets/note_list.h"

namespace fivefold::ui {
namespace {

constexpr QLatin1StringView kTrustKey("trust:");
constexpr QLatin1StringView kSpareKey("spare:");
constexpr QLatin1StringView kScrubKey("findDamage");
constexpr QLatin1StringView kExpandKey("expand");
constexpr QLatin1StringView kSalvageKey("salvage");

/// Where a filesystem is mounted, its own card says all that matters.
void noteVolume(std::vector<Note>& notes, const Snapshot& snapshot, bool isMounted) {
    const VolumeView& volume = snapshot.volume;
    for (const auto& [path, pattern] : {std::pair{volume.file, ArrayNotes::tr("The volume is attached as the file %1")},
                                        std::pair{volume.loopDevice, ArrayNotes::tr("Its block device is %1")},
                                        std::pair{volume.nbdSocket, ArrayNotes::tr("Its NBD socket is %1")}}) {
        if (!path.empty() && (!isMounted || path == volume.nbdSocket)) {
            notes.push_back({Tone::Accent, pattern.arg(qt(path))});
        }
    }
    if (!volume.problem.empty()) {
        notes.push_back({Tone::Warning, qt(volume.problem)});
    }
    if (snapshot.array.isSandbox && snapshot.array.writtenBytes == 0 && allows(snapshot.allowed, Action::Attach)) {
        notes.push_back(
            {Tone::Accent,
             ArrayNotes::tr(
                 "The volume is empty. Attach it to use it as a disk, or store a file on it from the More menu.")});
    }
}

/// Mentions injected damage that no read has found yet, which would otherwise seem to have had no effect.
void noteHiddenDamage(std::vector<Note>& notes, const Snapshot& snapshot) {
    std::vector<Role> roles;
    for (std::size_t index = 0; index < snapshot.members.size(); ++index) {
        const MemberView& view = snapshot.members[index];
        const MemberStatus& member = snapshot.array.members.at(index);
        if (view.hasInjectedFault && !view.isWrong && !view.isSuspect && member.state == MemberState::Online) {
            roles.push_back(member.role);
        }
    }
    if (!roles.empty()) {
        notes.push_back(
            {Tone::Warning,
             ArrayNotes::tr("The damage to %1 is silent. The next full scrub finds it.").arg(rolesText(roles)),
             allows(snapshot.allowed, Action::Scrub) ? ArrayNotes::tr("Scrub now") : QString(), kScrubKey});
    }
}

void noteWarnings(std::vector<Note>& notes, const std::vector<Message>& warnings) {
    constexpr std::size_t kMostListed = 3;
    for (std::size_t index = 0; index < std::min(kMostListed, warnings.size()); ++index) {
        notes.push_back({Tone::Warning, qt(warnings[index])});
    }
    if (warnings.size() > kMostListed) {
        notes.push_back(
            {Tone::Warning, ArrayNotes::tr("Other domains that hold too many: %L1. Simulate lists them all.")
                                .arg(warnings.size() - kMostListed)});
    }
}

void noteSetAside(std::vector<Note>& notes, std::vector<SetAsideDevice> devices) {
    // A file with no label is just something else in the folder.
    std::erase_if(devices, [](const SetAsideDevice& device) { return device.reason == SetAsideReason::NoLabel; });
    std::ranges::stable_partition(devices, awaitsTrust);
    constexpr std::size_t kMostListed = 4;
    for (std::size_t index = 0; index < std::min(kMostListed, devices.size()); ++index) {
        const SetAsideDevice& device = devices[index];
        const QString text = qt(describeSetAside(device));
        const QString offer =
            isRival(device) ? ArrayNotes::tr("Trust this copy…") : ArrayNotes::tr("Erase and take back…");
        notes.push_back(awaitsTrust(device) ? Note{Tone::Warning, text, offer, kTrustKey + qt(device.path)}
                                            : Note{Tone::Muted, text});
    }
    if (devices.size() > kMostListed) {
        notes.push_back({Tone::Muted, ArrayNotes::tr("Also set aside: %n more.", nullptr,
                                                     pluralCount(devices.size() - kMostListed))});
    }
}

} // namespace

ArrayNotes::ArrayNotes(ArrayActions& actions) : filesystems_(actions.filesystems()), list_(new NoteList) {
    body()->addWidget(list_);
    connect(list_, &NoteList::activated, this, [&actions](const QString& key) {
        const std::string subject = key.section(':', 1).toStdString();
        if (key.startsWith(kTrustKey)) {
            actions.trust(subject);
        } else if (key == kExpandKey) {
            actions.expand();
        } else if (key == kSalvageKey) {
            actions.perform(Action::Export);
        } else if (key == kScrubKey) {
            actions.perform(Action::Scrub);
        } else {
            actions.run(RemoveSpare{subject}, tr("The spare was not removed."));
        }
    });
}

void ArrayNotes::display(const Snapshot& snapshot) {
    std::vector<Note> notes;
    const ArrayStatus& status = snapshot.array;
    const Message& limit = status.advice.empty() ? status.readOnlyReason : status.advice;
    if (!snapshot.headline.detail.english().contains(limit.english())) {
        notes.push_back({Tone::Warning, qt(limit)});
    }
    // Files say more than offsets do.
    if (!snapshot.lostRanges.empty() && (!snapshot.damagedFiles || snapshot.damagedFiles->files.empty())) {
        notes.push_back({Tone::Danger, tr("Lost from the volume: %1.").arg(rangesText(snapshot.lostRanges))});
    }
    if (isPartlyReadable(status) || status.checksumGaps.contradicted > 0) {
        notes.push_back({Tone::Warning, tr("A salvage copies out all that can be had."), tr("Salvage…"), kSalvageKey});
    }
    if (snapshot.expandableBytes > 0) {
        notes.push_back({Tone::Accent, tr("The members have room for %1 more.").arg(sizeText(snapshot.expandableBytes)),
                         tr("Expand…"), kExpandKey});
    }
    noteWarnings(notes, warningsOf(snapshot));
    noteSetAside(notes, status.setAside);
    noteHiddenDamage(notes, snapshot);
    noteVolume(notes, snapshot, !filesystems_.status().value_or(FilesystemStatus()).mounted.empty());
    for (const SpareStatus& spare : status.spares) {
        const bool isPresent = !spare.path.empty();
        notes.push_back({isPresent ? Tone::Good : Tone::Warning,
                         isPresent ? tr("A spare stands by: %1").arg(qt(spare.path)) : tr("A spare is missing."),
                         tr("Remove"), kSpareKey + qt(spare.id.text())});
    }
    list_->setNotes(notes);
    setHidden(notes.empty());
}

} // namespace fivefold::ui
