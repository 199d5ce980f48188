#include "ui/wizard/wizard.h"

#include "ui/array/wording.h"
#include "ui/dialogs/target_review.h"
#include "ui/setup/setup_dialog.h"
#include "ui/wizard/plan_preview.h"

namespace fivefold::ui {

Wizard::Wizard(Machine& machine, ArrayKind kind, QWidget* parent)
    : FormDialog({}, {}, tr("Next"), parent), machine_(machine), kind_(new KindForm(kind)),
      members_(new MembersForm(machine)), review_(new TargetReview), preview_(new PlanPreview),
      back_(makeButton(tr("Back"), "back")) {
    setMinimumSize(820, 440);
    body()->addWidget(kind_, 1);
    body()->addWidget(members_);
    body()->addWidget(review_, 100);
    body()->addWidget(preview_);
    body()->addStretch(1);
    addButton(back_);

    typingPause_.setSingleShot(true);
    typingPause_.setInterval(100);
    connect(&typingPause_, &QTimer::timeout, this, &Wizard::requestPreview);
    connect(kind_, &KindForm::changed, this, &Wizard::planChanged);
    connect(kind_, &KindForm::changed, this, &Wizard::displayHeading);
    connect(members_, &MembersForm::changed, this, [this] {
        // A ticked drive has left, so this is no longer the array that the admin was about to approve.
        if (stage_ == Stage::Review && !isBusy()) {
            goTo(Stage::Members);
        }
        planChanged();
    });
    connect(review_, &TargetReview::consentChanged, this, &Wizard::planChanged);
    connect(back_, &QPushButton::clicked, this,
            [this] { goTo(stage_ == Stage::Review ? Stage::Members : Stage::Kind); });
    connect(this, &FormDialog::submitted, this, &Wizard::advance);
    goTo(Stage::Kind);
}

void Wizard::displayHeading() {
    const std::array intros{tr("Step %1 of %2. Name it, and choose what its members are."),
                            tr("Step %1 of %2. Choose the members. Five of them always hold parity."),
                            tr("Step %1 of %2. These will be written to. Nothing has been changed yet.")};
    const auto index = static_cast<std::size_t>(stage_);
    setHeading(stage_ == Stage::Kind ? tr("New array") : tr("New array: %1").arg(kind_->name()),
               intros.at(index).arg(index + 1).arg(endsInSetup() ? 4 : 3));
}

void Wizard::goTo(Stage stage) {
    stage_ = stage;
    displayHeading();
    members_->setArray(kind_->name(), kind_->kind(), kind_->checksums());
    kind_->setHidden(stage != Stage::Kind);
    members_->setHidden(stage != Stage::Members);
    body()->setStretchFactor(members_, kind_->kind() == ArrayKind::Drives ? 100 : 0);
    review_->setHidden(stage != Stage::Review);
    preview_->setHidden(stage == Stage::Kind);
    preview_->hideBays();
    back_->setHidden(stage == Stage::Kind);

    const bool isDestructive = stage == Stage::Review && review_->isDestructive();
    setVerb(stage == Stage::Review ? tr("Create") : tr("Next"),
            isDestructive ? ButtonKind::Destructive : ButtonKind::Primary);
    requireName(isDestructive ? kind_->name() : QString());
    clearMessage();
    std::array<QWidget*, 3>{kind_, members_, review_}.at(static_cast<std::size_t>(stage))->setFocus();
    planChanged();
}

void Wizard::planChanged() {
    request_.next();
    setReady(stage_ == Stage::Kind && !kind_->name().isEmpty());
    if (stage_ != Stage::Kind) {
        typingPause_.start();
    }
}

void Wizard::requestPreview() {
    if (stage_ == Stage::Kind) {
        return;
    }
    Result<ArrayPlan> plan = members_->plan();
    if (!plan) {
        preview_->display(nullptr);
        showMessage(Tone::Accent, qt(plan.error().message));
        return;
    }
    // Contents are no bar here: the last step asks before it erases them.
    plan->force = !plan->paths.empty();
    machine_.send(PreviewArray{*plan}, this,
                  request_.guard([this](const Result<ArrayPreview>& preview) { displayPreview(preview); }));
}

void Wizard::displayPreview(const Result<ArrayPreview>& preview) {
    // A long list of drives needs the room more, and the last step's list gives the roles itself.
    const int mostBays = kind_->kind() == ArrayKind::Drives ? 24 : 100;
    const bool hasRoom = preview && preview->geometry.memberCount() <= mostBays;
    preview_->display(preview ? &*preview : nullptr, stage_ == Stage::Members && hasRoom);
    if (const std::optional<Error> refusal = preview ? preview->refusal : preview.error()) {
        showMessage(Tone::Danger, tr("This array cannot be made."), qt(refusal->message));
        return;
    }
    QStringList roles;
    for (int index = 0; index < preview->geometry.memberCount(); ++index) {
        roles << qt(Role::at(index, preview->geometry.dataCount()).name());
    }
    review_->setTargets(preview->targets, roles);
    QStringList warnings;
    for (const Message& warning : preview->warnings) {
        warnings << qt(warning);
    }
    showMessage(Tone::Warning, warnings.join('\n'));
    setReady(stage_ == Stage::Members || review_->isAcceptable());
}

void Wizard::advance() {
    if (stage_ == Stage::Review) {
        create();
    } else {
        goTo(stage_ == Stage::Kind ? Stage::Members : Stage::Review);
    }
}

bool Wizard::endsInSetup() const {
    return kind_->kind() != ArrayKind::Sandbox;
}

void Wizard::offerSetup(const KnownArray& array) {
    if (!endsInSetup()) {
        return;
    }
    auto* last = new SetupDialog(machine_, array.uuid.text(), qt(array.name), {}, parentWidget());
    last->setHeading(tr("New array: %1").arg(qt(array.name)),
                     tr("Step 4 of 4. The array is made. Now make it a folder, which is there again after each boot."));
    last->setWayOut(tr("Not now"));
    last->open();
}

void Wizard::create() {
    ArrayPlan plan = *members_->plan();
    plan.force = review_->isForced();
    request_.next();
    setBusy(true);
    back_->setEnabled(false);
    showMessage(Tone::Accent, tr("Writing the labels…"));
    machine_.send(CreateArray{plan}, this, [this](const Result<KnownArray>& array) {
        setBusy(false);
        back_->setEnabled(true);
        if (array) {
            emit created(*array);
            accept();
            offerSetup(*array);
        } else {
            showMessage(Tone::Danger, tr("The array was not created."), qt(array.error().message));
        }
    });
}

} // namespace fivefold::ui
