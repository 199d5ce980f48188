#include "ui/setup/lifecycle_dialogs.h"

#include "ui/widgets/card.h"
#include "ui/widgets/table.h"

namespace fivefold::ui {

UndoSetupDialog::UndoSetupDialog(ArrayContext& context)
    : TaskDialog(context.machine(), handleIn(*context.snapshot()),
                 {tr("Undo the setup of %1").arg(context.arrayName()),
                  tr("The array and its files stay as they are. Setting it up again mounts them again."),
                  tr("Undo the setup"), tr("The setup was not undone. The files are untouched.")},
                 context.page()) {
    connect(this, &TaskDialog::succeeded, &context,
            [&context] { context.announce(Tone::Good, tr("The volume is no longer mounted.")); });
}

EnlargeDialog::EnlargeDialog(ArrayContext& context)
    : TaskDialog(context.machine(), handleIn(*context.snapshot()),
                 {tr("Enlarge the filesystem"),
                  tr("It takes the space that the volume has gained. This cannot be undone."), tr("Enlarge"),
                  tr("The filesystem was not enlarged.")},
                 context.page()),
      passphrase_(makePassphraseField("passphrase")) {
    form()->addRow(tr("Passphrase"), passphrase_);
    form()->setRowVisible(passphrase_, false);
    connect(passphrase_, &QLineEdit::textChanged, this, &EnlargeDialog::replan);
    connect(this, &TaskDialog::succeeded, &context,
            [&context] { context.announce(Tone::Good, tr("The filesystem now fills the volume.")); });
}

RenameDialog::RenameDialog(ArrayContext& context)
    : TaskDialog(context.machine(), handleIn(*context.snapshot()),
                 {tr("Rename %1").arg(context.arrayName()), tr("The volume can stay in use."), tr("Rename"),
                  tr("The array was not renamed.")},
                 context.page()),
      formerName_(context.arrayName()), name_(new QLineEdit(formerName_)) {
    name_->setObjectName("name");
    name_->selectAll();
    form()->addRow(tr("New name"), name_);
    connect(name_, &QLineEdit::textChanged, this, &RenameDialog::replan);
}

QString RenameDialog::objection() const {
    return name_->text().trimmed() == formerName_ ? tr("Type the new name.") : QString();
}

DestroyDialog::DestroyDialog(ArrayContext& context)
    : TaskDialog(
          context.machine(), handleIn(*context.snapshot()),
          {tr("Destroy %1").arg(context.arrayName()),
           tr("Every file on it is lost for good, and its drives can be used for something else. %1 is written on "
              "it.")
               .arg(sizeText(context.snapshot()->array.writtenBytes)),
           tr("Destroy"), tr("The array was not destroyed.")},
          context.page()),
      name_(context.arrayName()), drives_(new Table("erased", tr("Drives that will be erased"),
                                                    {tr("Holds"), tr("Model"), tr("Serial"), tr("Size"), tr("Path")})) {
    setVerb(tr("Destroy"), ButtonKind::Destructive);
    requireName(name_);
    drives_->setTextElideMode(Qt::ElideMiddle);
    drives_->setEmptyText(tr("No drive would be erased."));
    drives_->setMinimumHeight(130);
    auto* card = new Card;
    card->body()->setContentsMargins(8, 6, 8, 6);
    card->body()->addWidget(drives_);
    body()->addWidget(card, 1);
}

void DestroyDialog::planArrived(const TaskReport& plan) {
    std::vector<TableRow> rows;
    rows.reserve(plan.erased.size());
    for (const Target& drive : plan.erased) {
        rows.push_back({qt(drive.path),
                        {{qt(drive.contents)},
                         {qt(drive.model)},
                         {qt(drive.serial)},
                         {sizeText(drive.sizeBytes)},
                         {qt(drive.path)}}});
    }
    drives_->setRows(std::move(rows));
}

} // namespace fivefold::ui
