#include "ui/dialogs/attach_dialog.h"

#include "ui/dialogs/machine_path_field.h"

#include <QCheckBox>

namespace fivefold::ui {

AttachDialog::AttachDialog(ArrayContext& context)
    : ArrayDialog(context, tr("Attach the volume"),
                  tr("The volume appears as one large file, which can hold a filesystem or a virtual machine's disk."),
                  tr("Attach")) {
    auto* file = new MachinePathField(context.machine(), PathKind::NewFile, "file", tr("File"));
    file->line()->setPlaceholderText(tr("In your runtime folder, unless you name one"));
    auto* socket = new MachinePathField(context.machine(), PathKind::NewFile, "socket", tr("NBD socket"));
    socket->line()->setPlaceholderText(tr("None. Name one for QEMU or another NBD client"));
    auto* loop = new QCheckBox(tr("Put a block device on it, to format and mount (needs root, or a service)"));
    loop->setObjectName("loop");
    auto* readOnly = new QCheckBox(tr("Read-only"));
    readOnly->setObjectName("readOnly");

    const SnapshotPtr snapshot = context.snapshot();
    readOnly->setChecked(!snapshot->array.readOnlyReason.empty());
    readOnly->setEnabled(snapshot->array.readOnlyReason.empty());
    if (snapshot->owner == OwnerKind::Window) {
        showMessage(Tone::Accent, tr("It stays attached while this window is open."),
                    tr("For a volume that outlasts the window, choose \"Set up for files\" in the More menu."));
    }

    QFormLayout* form = makeForm();
    form->addRow(tr("File"), file);
    form->addRow(tr("NBD socket"), socket);
    form->addRow(QString(), loop);
    form->addRow(QString(), readOnly);
    body()->addLayout(form);
    connect(this, &FormDialog::submitted, this, [=, this] {
        finishWith(AttachVolume{file->path().toStdString(), loop->isChecked(), socket->path().toStdString(),
                                readOnly->isChecked()},
                   tr("The volume was not attached. Its data is untouched."));
    });
}

} // namespace fivefold::ui
