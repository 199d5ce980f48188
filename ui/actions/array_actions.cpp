#include "ui/actions/array_actions.h"

#include "ui/dialogs/attach_dialog.h"
#include "ui/dialogs/expand_dialog.h"
#include "ui/dialogs/revive_dialog.h"
#include "ui/dialogs/suspects_dialog.h"
#include "ui/dialogs/target_dialog.h"
#include "ui/dialogs/transfer_dialog.h"
#include "ui/dialogs/trust_dialog.h"
#include "ui/setup/lifecycle_dialogs.h"
#include "ui/setup/setup_dialog.h"

namespace fivefold::ui {

namespace {

/// A sandbox makes its own replacement images. If it is read-only, replacing may lose blocks, so the dialog asks.
bool replacesWithoutDialog(const ArrayStatus& array) {
    return array.isSandbox && array.readOnlyReason.empty();
}

QString jobInSentence(JobKind kind) {
    //: The object of "Pause %1", "Resume %1" and "Cancel %1", as are "check", "rebuild", "drill" and "grow".
    const std::array words{ArrayActions::tr("scrub"), ArrayActions::tr("check"), ArrayActions::tr("rebuild"),
                           ArrayActions::tr("drill"), ArrayActions::tr("grow")};
    return words.at(static_cast<std::size_t>(kind));
}

} // namespace

QString ArrayActions::labelOf(Action action, const std::vector<Role>& members) const {
    const SnapshotPtr now = snapshot();
    const QString who =
        members.size() > 2 ? tr("%n member(s)", nullptr, pluralCount(members.size())) : rolesText(members);
    const QString job = now->job ? jobInSentence(now->job->kind) : QString();
    const std::map<Action, QString> labels{
        {Action::Scrub, tr("Scrub now")},
        {Action::Rebuild, now->array.state == ArrayState::Failed ? tr("Revive…") : tr("Rebuild now")},
        {Action::Pause, tr("Pause %1").arg(job)},
        {Action::Resume, tr("Resume %1").arg(job)},
        {Action::Cancel, tr("Cancel %1").arg(job)},
        {Action::Replace, (replacesWithoutDialog(now->array) ? tr("Replace %1") : tr("Replace %1…")).arg(who)},
        {Action::SetOffline, tr("Take %1 offline").arg(who)},
        {Action::SetOnline, tr("Bring %1 online").arg(who)},
        {Action::Rescan, tr("Look for members")},
        {Action::Trust, tr("Choose a copy…")},
        {Action::RepairSuspects, tr("Review suspects…")},
        {Action::AddSpare, tr("Add a spare…")},
        {Action::Grow, tr("Add data members…")},
        {Action::Attach, tr("Attach volume…")},
        {Action::Detach, tr("Detach volume")},
        {Action::Import, tr("Store a file or disk image…")},
        {Action::Export, tr("Read back to a file…")},
        {Action::Pull, tr("Pull %1").arg(who)},
        {Action::PutBack, tr("Put %1 back").arg(who)},
        {Action::Corrupt, tr("Corrupt %1").arg(who)},
        {Action::Reset, tr("Reset the sandbox")},
    };
    return labels.contains(action) ? labels.at(action) : QString();
}

void ArrayActions::perform(Action action, const std::vector<Role>& members) {
    switch (action) {
    case Action::Scrub:
        return run(StartScrub{.limitBytesPerSecond = speedLimit()}, tr("The scrub did not start."));
    case Action::Rebuild:
        if (snapshot()->array.state == ArrayState::Failed) {
            return (new ReviveDialog(*this))->open();
        }
        return run(StartRebuild{speedLimit()}, tr("The rebuild did not start."));
    case Action::Pause:
        return run(SteerJob{JobOrder::Pause}, tr("The work was not paused."));
    case Action::Resume:
        return run(SteerJob{JobOrder::Run}, tr("The work did not resume."));
    case Action::Cancel:
        return run(SteerJob{JobOrder::Cancel}, tr("The work was not cancelled."));
    case Action::Rescan:
        return run(Rescan{}, tr("Could not look for members."), [this](const JobStarted&) {
            announce(Tone::Accent, tr("Looked for members."), qt(snapshot()->headline.title));
        });
    case Action::Detach:
        announce(Tone::Accent, tr("Detaching the volume…"));
        return run(DetachVolume{}, tr("The volume is still attached."),
                   [this](const Done&) { announce(Tone::Good, tr("The volume is detached.")); });
    case Action::Reset:
        return run(ResetSandbox{}, tr("The sandbox was not reset."));
    case Action::Replace:
        return replace(members);
    case Action::Trust:
        return trust({});
    case Action::RepairSuspects:
        return (new SuspectsDialog(*this))->open();
    case Action::AddSpare:
    case Action::Grow:
        return (new TargetDialog(*this, action))->open();
    case Action::Attach:
        return (new AttachDialog(*this))->open();
    case Action::Import:
    case Action::Export:
        return (new TransferDialog(*this, action))->open();
    default:
        return performOnMembers(action, members);
    }
}

void ArrayActions::performOnMembers(Action action, const std::vector<Role>& members) {
    for (const Role member : members) {
        if (action == Action::SetOffline) {
            run(SetOffline{member}, tr("%1 is still in use.").arg(qt(member.name())));
        } else if (action == Action::SetOnline) {
            run(SetOnline{member}, tr("%1 did not come online.").arg(qt(member.name())));
        } else if (action == Action::Pull || action == Action::PutBack) {
            injectFault(action == Action::Pull ? FaultKind::Pull : FaultKind::PutBack, member);
        }
    }
}

void ArrayActions::injectFault(FaultKind kind, Role member) {
    run(InjectFault{.kind = kind, .member = member}, tr("%1 was left as it was.").arg(qt(member.name())),
        [this, kind](const Message& done) {
            const bool isHidden = kind != FaultKind::Pull && kind != FaultKind::PutBack;
            announce(Tone::Accent, qt(done),
                     isHidden ? tr("The array was not told. A read or a scrub will find it.") : QString());
        });
}

void ArrayActions::replace(const std::vector<Role>& members) {
    if (!replacesWithoutDialog(snapshot()->array)) {
        (new TargetDialog(*this, Action::Replace, members))->open();
        return;
    }
    ReplaceMembers command{.limitBytesPerSecond = speedLimit()};
    for (const Role member : members) {
        command.members.push_back({member, {}});
    }
    run(command, tr("Nothing was replaced."));
}

void ArrayActions::expand() {
    (new ExpandDialog(*this))->open();
}

void ArrayActions::setUp() {
    const QString folder = qt(filesystems_.status().value_or(FilesystemStatus()).setUpAt);
    (new SetupDialog(machine(), handleIn(*snapshot()), arrayName(), folder, page()))->open();
}

void ArrayActions::enlargeFilesystem() {
    (new EnlargeDialog(*this))->open();
}

void ArrayActions::trust(const std::string& path) {
    (new TrustDialog(*this, path))->open();
}

} // namespace fivefold::ui
