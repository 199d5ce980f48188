#include "ui/setup/setup_dialog.h"

namespace fivefold::ui {

SetupDialog::SetupDialog(Machine& machine, const std::string& array, const QString& name, const QString& mountPoint,
                         QWidget* parent)
    : TaskDialog(machine, array,
                 {tr("Set up %1 for files").arg(name),
                  tr("The volume becomes a folder, which is there again after each boot. A service looks after the "
                     "array, even while this window is closed."),
                  tr("Set up"), tr("The array was not set up.")},
                 parent),
      folder_(new MachinePathField(machine, PathKind::Folder, "mountPoint", tr("Folder"))),
      filesystem_(makeChoice("filesystem", tr("Filesystem"))), encrypt_(new QCheckBox(tr("Encrypt it, with LUKS"))),
      passphrase_(makePassphraseField("passphrase")), passphraseAgain_(makePassphraseField("passphraseAgain")),
      unlocksAtBoot_(new QCheckBox(tr("Unlock it at boot, with a key kept on the system's disk"))) {
    folder_->line()->setText(mountPoint.isEmpty() ? "/srv/" + name : mountPoint);
    filesystem_->addItem(tr("ext4: the usual choice"), "ext4");
    filesystem_->addItem(tr("XFS: suits large files and many writers"), "xfs");
    filesystem_->addItem(tr("btrfs: has snapshots and compression"), "btrfs");
    encrypt_->setObjectName("encrypt");
    unlocksAtBoot_->setObjectName("unlocksAtBoot");
    unlocksAtBoot_->setChecked(true);
    form()->addRow(tr("Folder"), folder_);
    form()->addRow(tr("Filesystem"), filesystem_);
    form()->addRow(QString(), encrypt_);
    form()->addRow(tr("Passphrase"), passphrase_);
    form()->addRow(tr("The same again"), passphraseAgain_);
    form()->addRow(QString(), unlocksAtBoot_);
    SetupDialog::planArrived({.formats = true});

    connect(folder_, &MachinePathField::changed, this, &SetupDialog::replan);
    connect(filesystem_, &QComboBox::currentIndexChanged, this, &SetupDialog::replan);
    for (const QCheckBox* box : {encrypt_, unlocksAtBoot_}) {
        connect(box, &QCheckBox::toggled, this, &SetupDialog::replan);
    }
    for (const QLineEdit* field : {passphrase_, passphraseAgain_}) {
        connect(field, &QLineEdit::textChanged, this, &SetupDialog::replan);
    }
}

TaskWork SetupDialog::work() const {
    return SetUp{.filesystem = filesystem_->currentData().toString().toStdString(),
                 .mountPoint = folder_->path().toStdString(),
                 .encrypts = encrypt_->isChecked(),
                 .asksAtBoot = !unlocksAtBoot_->isChecked(),
                 .passphrase = passphrase_->text().toStdString(),
                 .isForCaller = true};
}

QString SetupDialog::objection() const {
    return !passphraseAgain_->isHidden() && passphraseAgain_->text() != passphrase_->text()
               ? tr("Type the same passphrase in both fields.")
               : QString();
}

void SetupDialog::planArrived(const TaskReport& plan) {
    form()->setRowVisible(filesystem_, plan.formats);
    form()->setRowVisible(encrypt_, plan.formats || encrypt_->isChecked());
    form()->setRowVisible(passphrase_, plan.needsPassphrase);
    form()->setRowVisible(passphraseAgain_, plan.needsPassphrase && plan.formats);
    form()->setRowVisible(unlocksAtBoot_, plan.needsPassphrase);
}

} // namespace fivefold::ui
