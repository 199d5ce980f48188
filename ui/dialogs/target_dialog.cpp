#include "ui/dialogs/target_dialog.h"

#include "core/service/machine/inventory.h"
#include "ui/dialogs/machine_path_field.h"
#include "ui/dialogs/target_review.h"

#include <QDateTime>

namespace fivefold::ui {

TargetDialog::TargetDialog(ArrayContext& context, Action purpose, std::vector<Role> members)
    : ArrayDialog(context, {}, {}, tr("Add")), purpose_(purpose), members_(std::move(members)), form_(makeForm()),
      review_(new TargetReview),
      acceptLoss_(new QCheckBox(
          tr("Give up the blocks that only the absent members can bring back. They are lost for good."))) {
    setMinimumWidth(780);
    describe();
    body()->addLayout(form_);
    if (purpose == Action::Grow) {
        QPushButton* another = makeButton(tr("Add another"), "another", ButtonKind::Link);
        connect(another, &QPushButton::clicked, this, &TargetDialog::addPicker);
        body()->addWidget(another, 0, Qt::AlignRight);
    }
    do {
        addPicker();
    } while (pickers_.size() < members_.size());
    body()->addWidget(review_, 1);
    body()->addWidget(acceptLoss_);
    acceptLoss_->setObjectName("acceptLoss");
    acceptLoss_->hide();

    typingPause_.setSingleShot(true);
    typingPause_.setInterval(150);
    connect(&typingPause_, &QTimer::timeout, this, &TargetDialog::inspect);
    connect(review_, &TargetReview::consentChanged, this, &TargetDialog::updateReadiness);
    connect(acceptLoss_, &QCheckBox::toggled, this, &TargetDialog::updateReadiness);
    connect(this, &FormDialog::submitted, this, &TargetDialog::submit);
    choiceChanged();
}

void TargetDialog::describe() {
    const QString need = tr("Pick a drive of at least %1, or type the path of an image or an NBD address.")
                             .arg(sizeText(array().snapshot()->array.geometry.memberBytes()));
    if (purpose_ == Action::Replace) {
        const SnapshotPtr snapshot = array().snapshot();
        const bool hasPlace = std::ranges::any_of(members_, [&](Role role) {
            return snapshot->members.at(role.index(snapshot->array.geometry.dataCount())).place != Place();
        });
        const QString places = hasPlace ? ' ' + tr("The bay and domain that you recorded are cleared, unless the "
                                                   "enclosure shows the new drive in the same slot.")
                                        : QString();
        setHeading(tr("Replace %1").arg(rolesText(members_)),
                   tr("The volume stays in use during the rebuild, and so does a member that still works.") + ' ' +
                       need + places);
    } else if (purpose_ == Action::AddSpare) {
        setHeading(tr("Add a spare"), tr("A spare takes over by itself when a member is lost.") + ' ' + need);
    } else {
        setHeading(tr("Add data members"),
                   tr("They are zeroed, and then extend the volume. They cannot be taken out again.") + ' ' + need);
    }
}

QString TargetDialog::useOf(std::size_t index) const {
    if (purpose_ == Action::AddSpare) {
        return tr("Spare");
    }
    const int next = array().snapshot()->array.geometry.dataCount() + static_cast<int>(index) + 1;
    return qt((purpose_ == Action::Grow ? Role::data(next) : members_.at(index)).name());
}

void TargetDialog::addPicker() {
    const SnapshotPtr snapshot = array().snapshot();
    const QString use = useOf(pickers_.size());
    QComboBox* picker = makeChoice(qPrintable("target" + use), tr("Drive for %1").arg(use));
    picker->setEditable(true);
    picker->setCompleter(nullptr);
    picker->setInsertPolicy(QComboBox::NoInsert);
    picker->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
    picker->lineEdit()->setPlaceholderText(tr("Pick from the list, or type a path"));

    const auto spares =
        std::ranges::count_if(snapshot->array.spares, [](const auto& spare) { return !spare.path.empty(); });
    if (purpose_ == Action::Replace && std::ssize(pickers_) < spares) {
        picker->addItem(tr("A spare"), QString(""));
    }
    if (!snapshot->folder.empty()) {
        const QString name = use.toLower() + QDateTime::currentDateTime().toString("-yyyyMMdd-HHmmss") + ".img";
        picker->addItem(qt(snapshot->folder) + '/' + name, qt(snapshot->folder) + '/' + name);
    }
    // A drive is never chosen for the admin.
    const int firstDrive = picker->count();
    picker->setCurrentIndex(firstDrive > 0 ? 0 : -1);
    listDrives(picker, firstDrive);
    connect(&array().inventory(), &Inventory::drivesChanged, picker, [=, this] { listDrives(picker, firstDrive); });
    connect(picker, &QComboBox::currentTextChanged, this, &TargetDialog::choiceChanged);
    form_->addRow(use, picker);
    pickers_.push_back(picker);
    choiceChanged();
}

void TargetDialog::listDrives(QComboBox* picker, int firstEntry) {
    const QSignalBlocker quiet(picker);
    const QString text = picker->currentText();
    const bool wasListed = picker->findText(text) >= 0;
    while (picker->count() > firstEntry) {
        picker->removeItem(firstEntry);
    }
    for (const DriveView& view : array().inventory().drives()) {
        if (view.refusal.empty()) {
            const Drive& drive = view.drive;
            QStringList words{qt(drive.path), qt(drive.model), qt(drive.serial), sizeText(drive.sizeBytes)};
            words.removeAll(QString());
            picker->addItem(words.join("  ·  "), qt(drive.stablePath));
        }
    }
    picker->setCurrentIndex(picker->findText(text));
    if (wasListed && picker->currentIndex() < 0) {
        // The chosen drive was unplugged. Its description must not be taken for the path of a new image.
        picker->clearEditText();
        choiceChanged();
    } else {
        picker->setEditText(text);
    }
}

std::optional<std::vector<std::string>> TargetDialog::chosenPaths() const {
    std::vector<std::string> paths;
    for (const QComboBox* picker : pickers_) {
        const int listed = picker->findText(picker->currentText());
        const QString typed = cleanTypedPath(array().machine(), picker->currentText());
        if (typed.isEmpty()) {
            return std::nullopt;
        }
        paths.push_back((listed >= 0 ? picker->itemData(listed).toString() : typed).toStdString());
    }
    return paths;
}

void TargetDialog::choiceChanged() {
    request_.next();
    isReviewed_ = false;
    updateReadiness();
    typingPause_.start();
}

void TargetDialog::inspect() {
    InspectTargets command;
    QStringList uses;
    const std::vector<std::string> paths = chosenPaths().value_or(std::vector<std::string>());
    for (std::size_t index = 0; index < paths.size(); ++index) {
        if (!paths[index].empty()) {
            command.paths.push_back(paths[index]);
            uses << useOf(index);
        }
    }
    const auto review = [this, uses](const Result<std::vector<Target>>& targets) {
        review_->setTargets(targets.value_or(std::vector<Target>()), uses);
        const QString refusal = targets ? review_->refusals() : qt(targets.error().message);
        showMessage(Tone::Danger, refusal.isEmpty() ? refusal : tr("This choice cannot be used."), refusal);
        isReviewed_ = targets && chosenPaths();
        updateReadiness();
    };
    array().link().send(command, this, request_.guard(review));
}

void TargetDialog::onRefused(const Error& error) {
    if (purpose_ == Action::Replace && error.code == ErrorCode::ReadOnly) {
        acceptLoss_->show();
    }
}

void TargetDialog::updateReadiness() {
    const bool isDestructive = (review_->isDestructive() || acceptLoss_->isChecked()) && review_->refusals().isEmpty();
    setVerb(purpose_ == Action::Replace ? tr("Replace and rebuild") : tr("Add"),
            isDestructive ? ButtonKind::Destructive : ButtonKind::Primary);
    requireName(isDestructive ? array().arrayName() : QString());
    setReady(isReviewed_ && review_->isAcceptable());
}

void TargetDialog::submit() {
    const std::vector<std::string> paths = *chosenPaths();
    const bool force = review_->isForced();
    if (purpose_ == Action::AddSpare) {
        finishWith(AddSpare{paths.front(), force}, tr("No spare was added."));
    } else if (purpose_ == Action::Grow) {
        finishWith(StartGrow{paths, force, array().speedLimit()}, tr("No member was added."));
    } else {
        ReplaceMembers command{.force = force, .acceptLoss = acceptLoss_->isChecked()};
        for (std::size_t index = 0; index < paths.size(); ++index) {
            command.members.push_back({members_.at(index), paths[index]});
        }
        finishWith(command, tr("Nothing was replaced."));
    }
}

} // namespace fivefold::ui
