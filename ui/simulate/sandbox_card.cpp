#include "ui/simulate/sandbox_card.h"

#include "ui/array/job_progress.h"

namespace fivefold::ui {

SandboxCard::SandboxCard(ArrayActions& actions)
    : rate_(makeNumber("stormRate", tr("Faults a minute"), 1, 600, 20)),
      seed_(makeNumber("stormSeed", tr("Seed"), 1, 999'999, 1)), storm_(makeButton({}, "storm")),
      scrub_(makeButton(tr("Scrub"), "heal")), replace_(makeButton(tr("Replace lost"), "replaceLost")),
      state_(new ElidedLabel({}, TextStyle::Body, Tone::Muted)) {
    QPushButton* reset = makeButton(tr("Reset"), "reset");
    reset->setToolTip(tr("Ends the storm, puts every drive back and undoes the damage."));
    rate_->setSuffix(tr(" a minute"));
    seed_->setPrefix(tr("seed "));
    body()->addLayout(makeRow({storm_, rate_, seed_, nullptr, scrub_, replace_, reset}));
    body()->addWidget(state_);

    connect(storm_, &QPushButton::clicked, this, [this, &actions] {
        const Storm storm{isStormy_ ? 0.0 : rate_->value(), static_cast<std::uint64_t>(seed_->value())};
        actions.run(SetStorm{storm}, tr("The storm did not change."));
    });
    connect(scrub_, &QPushButton::clicked, this, [&actions] { actions.perform(Action::Scrub); });
    connect(replace_, &QPushButton::clicked, this, [this, &actions] { actions.perform(Action::Replace, lost_); });
    connect(reset, &QPushButton::clicked, this, [this, &actions] {
        actions.perform(Action::Reset);
        emit wasReset();
    });
}

void SandboxCard::display(const Snapshot& snapshot) {
    isStormy_ = snapshot.storm.faultsPerMinute > 0;
    storm_->setText(isStormy_ ? tr("Stop the storm") : tr("Start a storm"));
    storm_->setEnabled(isStormy_ || allows(snapshot.allowed, Action::Storm));
    setButtonKind(storm_, isStormy_ ? ButtonKind::Attention : ButtonKind::Normal);
    rate_->setDisabled(isStormy_);
    seed_->setDisabled(isStormy_);
    scrub_->setEnabled(allows(snapshot.allowed, Action::Scrub));

    lost_.clear();
    for (std::size_t index = 0; index < snapshot.members.size(); ++index) {
        const MemberStatus& member = snapshot.array.members.at(index);
        const bool isLost = member.state != MemberState::Online && member.state != MemberState::Rebuilding;
        if (isLost && allows(snapshot.members[index].allowed, Action::Replace)) {
            lost_.push_back(member.role);
        }
    }
    replace_->setEnabled(!lost_.empty());

    QString state = tr("The sandbox itself: %1").arg(qt(snapshot.headline.title));
    if (snapshot.job && snapshot.job->kind != JobKind::Drill) {
        state += "   " + tr("%1: %2").arg(jobText(snapshot.job->kind), progressText(*snapshot.job));
    }
    state_->setText(state);
    state_->setTone(snapshot.headline.severity == Severity::Good ? Tone::Muted : toneOf(snapshot.headline.severity));
}

} // namespace fivefold::ui
