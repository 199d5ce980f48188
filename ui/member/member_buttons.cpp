#include "ui/member/member_buttons.h"

#include "ui/member/place_dialog.h"

namespace fivefold::ui {

MemberButtons::MemberButtons(ArrayActions& actions)
    : actions_(actions), locate_(makeButton({}, "locate")), place_(makeButton(tr("Set its bay…"), "place")),
      faults_(makeMenuButton(tr("Corrupt"), "corrupt", [this](QMenu* menu) { fillFaultMenu(menu); })) {
    QHBoxLayout* row = makeRow({locate_, place_, nullptr, faults_});
    for (const auto& [action, name] : {std::pair{Action::Pull, "pullMember"}, std::pair{Action::PutBack, "putBack"},
                                       std::pair{Action::SetOnline, "online"}, std::pair{Action::SetOffline, "offline"},
                                       std::pair{Action::Replace, "replace"}}) {
        QPushButton* button = buttons_[action] = makeButton({}, name);
        connect(button, &QPushButton::clicked, this, [this, chosen = action] { actions_.perform(chosen, {member_}); });
        row->addWidget(button);
    }
    setLayout(row);
    locate_->setToolTip(plainToolTip(tr("Lights its bay's locate light. Where there is none, it reads from the drive "
                                        "in a rhythm that shows on the activity light.")));
    connect(locate_, &QPushButton::clicked, this, &MemberButtons::toggleLocating);
    connect(place_, &QPushButton::clicked, this, [this] { (new PlaceDialog(actions_, member_))->open(); });
}

void MemberButtons::display(const Snapshot& snapshot, int index) {
    const MemberView& view = snapshot.members.at(index);
    member_ = snapshot.array.members.at(index).role;
    isLocating_ = view.locating.has_value();
    const bool isAnswered = snapshot.knowsPlaces && snapshot.ownerProcess != 0;
    locate_->setText(isLocating_ ? tr("Stop blinking") : tr("Blink it"));
    // A drive that has gone can be found only by the light of its slot.
    locate_->setEnabled(isAnswered && (isLocating_ || !view.lastSeen || !view.drive.slot.empty()));
    place_->setEnabled(isAnswered);
    faults_->setVisible(allows(view.allowed, Action::Corrupt));
    for (const auto& [action, button] : buttons_) {
        button->setText(actions_.labelOf(action, {member_}));
        button->setVisible(allows(view.allowed, action));
    }
}

void MemberButtons::toggleLocating() {
    // Long enough to walk to the rack.
    constexpr int kSeconds = 300;
    actions_.run(LocateMember{member_, isLocating_ ? 0 : kSeconds},
                 isLocating_ ? tr("The blinking was not stopped.") : tr("The drive is not blinking."));
}

void MemberButtons::fillFaultMenu(QMenu* menu) {
    menu->setToolTipsVisible(true);
    for (const FaultChoice& fault : damagingFaults()) {
        menu->addAction(fault.label, this, [this, kind = fault.kind] { actions_.injectFault(kind, member_); })
            ->setToolTip(fault.meaning);
    }
}

} // namespace fivefold::ui
