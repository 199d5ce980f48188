#include "ui/actions/array_menus.h"

#include "ui/array/bay_looks.h"
#include "ui/dialogs/care_dialog.h"
#include "ui/setup/lifecycle_dialogs.h"

#include <QWidgetAction>

namespace fivefold::ui {
namespace {

QAction* addEntry(ArrayActions& actions, QMenu* menu, Action action, const std::vector<Role>& members = {}) {
    return menu->addAction(actions.labelOf(action, members), &actions,
                           [&actions, action, members] { actions.perform(action, members); });
}

void addMemberDetails(QMenu* menu, const BayLook& look) {
    Label* detail = makeParagraph(look.detail, Tone::Muted);
    detail->setFont(themeFont(TextStyle::Small));
    detail->setFixedWidth(300);
    auto* title = new Label(qt(look.role.name()) + " · " + look.state, TextStyle::Strong, look.tone);
    auto* details = new QWidget;
    details->setLayout(makeColumn({title, detail}, 3));
    details->layout()->setContentsMargins(12, 6, 12, 4);
    auto* holder = new QWidgetAction(menu);
    holder->setDefaultWidget(details);
    holder->setEnabled(false);
    menu->addAction(holder);
    menu->addSeparator();
}

} // namespace

void showMemberMenu(ArrayActions& actions, int index, QWidget* bay) {
    const SnapshotPtr snapshot = actions.snapshot();
    const Role role = snapshot->array.members.at(index).role;
    const std::vector<Action>& allowed = snapshot->members.at(index).allowed;

    auto* menu = new QMenu(actions.page());
    menu->setAttribute(Qt::WA_DeleteOnClose);
    menu->setToolTipsVisible(true);
    addMemberDetails(menu, bayLooksOf(*snapshot).at(index));
    for (const Action action : {Action::Pull, Action::PutBack, Action::Corrupt, Action::SetOnline, Action::Rebuild,
                                Action::Trust, Action::RepairSuspects, Action::Replace, Action::SetOffline}) {
        if (!allows(allowed, action)) {
            continue;
        }
        if (action != Action::Corrupt) {
            addEntry(actions, menu, action, {role});
            continue;
        }
        QMenu* kinds = menu->addMenu(actions.labelOf(action, {role}));
        kinds->setToolTipsVisible(true);
        for (const FaultChoice& fault : damagingFaults()) {
            kinds
                ->addAction(fault.label, &actions,
                            [&actions, kind = fault.kind, role] { actions.injectFault(kind, role); })
                ->setToolTip(fault.meaning);
        }
    }
    menu->popup(bay->mapToGlobal(QPoint(0, bay->height() + 4)));
}

void fillArrayMenu(ArrayActions& actions, QMenu* menu) {
    const SnapshotPtr snapshot = actions.snapshot();
    const auto add = [&](Action action) {
        addEntry(actions, menu, action)->setEnabled(allows(snapshot->allowed, action));
    };
    const FilesystemStatus filesystems = actions.filesystems().status().value_or(FilesystemStatus());
    if (filesystems.setUpAt.empty()) {
        menu->addAction(QMenu::tr("Set up for files…"), &actions, &ArrayActions::setUp);
    } else {
        menu->addAction(QMenu::tr("Undo the setup…"), &actions, [&actions] { (new UndoSetupDialog(actions))->open(); });
    }
    add(Action::Attach);
    add(Action::Import);
    add(Action::Export);
    menu->addSeparator();
    menu->addAction(QMenu::tr("Check without repairing"), &actions,
                    [&actions] {
                        actions.run(StartScrub{.repair = false, .limitBytesPerSecond = actions.speedLimit()},
                                    QMenu::tr("The check did not start."));
                    })
        ->setEnabled(allows(snapshot->allowed, Action::Scrub) || allows(snapshot->allowed, Action::Drill));
    add(Action::RepairSuspects);
    add(Action::Rebuild);
    add(Action::Rescan);
    menu->addSeparator();
    add(Action::AddSpare);
    add(Action::Grow);
    menu->addAction(QMenu::tr("Expand onto larger members…"), &actions, &ArrayActions::expand)
        ->setEnabled(snapshot->array.geometry.hasChecksums);
    menu->addAction(QMenu::tr("Enlarge the filesystem…"), &actions, &ArrayActions::enlargeFilesystem)
        ->setEnabled(!filesystems.mounted.empty());
    menu->addAction(QMenu::tr("Schedule and alerts…"), &actions, [&actions] { (new CareDialog(actions))->open(); });
    menu->addSeparator();
    if (snapshot->array.isSandbox) {
        add(Action::Reset);
    }
    menu->addAction(QMenu::tr("Rename…"), &actions, [&actions] { (new RenameDialog(actions))->open(); });
    menu->addAction(QMenu::tr("Destroy this array…"), &actions, [&actions] { (new DestroyDialog(actions))->open(); });
}

} // namespace fivefold::ui
