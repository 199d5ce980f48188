#include "ui/dialogs/trust_dialog.h"

#include "core/service/api/condition.h"
#include "core/service/machine/inventory.h"

namespace fivefold::ui {
namespace {

/// The model, serial and size, where the path is an attached drive's.
QString driveBehind(const Inventory& inventory, const std::string& path) {
    for (const DriveView& view : inventory.drives()) {
        if (view.drive.path == path || view.drive.stablePath == path) {
            return qt(view.drive.model + ' ' + view.drive.serial) + ' ' + sizeText(view.drive.sizeBytes);
        }
    }
    return TrustDialog::tr("Image");
}

QString aboutRivals() {
    return TrustDialog::tr(
        "Fivefold never merges two copies. It takes the one that you choose, with the history that it "
        "belongs to. Whatever was written only to its rivals is given up.");
}

QString problemOf(const SetAsideDevice& device) {
    if (!isRival(device)) {
        return TrustDialog::tr("Holds other data");
    }
    return device.reason == SetAsideReason::Duplicate ? TrustDialog::tr("Duplicate") : TrustDialog::tr("Diverged");
}

} // namespace

TrustDialog::TrustDialog(ArrayContext& context, const std::string& path)
    : ArrayDialog(context, tr("Choose which copy to trust"), aboutRivals(), tr("Trust this copy")) {
    setMinimumWidth(760);
    auto* table = new Table("copies", tr("Copies"), {tr("Role"), tr("Problem"), tr("Drive"), tr("Path")});
    table->setTextElideMode(Qt::ElideMiddle);
    table->setMinimumHeight(150);
    const SnapshotPtr snapshot = context.snapshot();
    std::vector<TableRow> rows;
    for (const SetAsideDevice& device : snapshot->array.setAside) {
        if (awaitsTrust(device)) {
            rows.push_back({qt(device.path),
                            {{device.role ? qt(device.role->name()) : QString()},
                             {problemOf(device)},
                             {driveBehind(context.inventory(), device.path)},
                             {qt(device.path)}}});
        }
    }
    table->setRows(std::move(rows));
    auto* card = new Card;
    card->body()->addWidget(table);
    body()->addWidget(card, 1);

    connect(table, &Table::selectedKeyChanged, this, [this, table, snapshot] {
        const auto& devices = snapshot->array.setAside;
        const auto chosen = std::ranges::find(devices, table->selectedKey().toStdString(), &SetAsideDevice::path);
        setReady(chosen != devices.end());
        if (chosen == devices.end()) {
            return;
        }
        if (isRival(*chosen)) {
            setHeading(tr("Choose which copy to trust"), aboutRivals());
            setVerb(tr("Trust this copy"), ButtonKind::Destructive);
            showMessage(Tone::Accent, tr("Why it was set aside"), qt(chosen->detail));
        } else {
            setHeading(tr("Take a reused drive back"),
                       tr("This drive was a member, and has been used for something else since."));
            setVerb(tr("Erase and take back"), ButtonKind::Destructive);
            showMessage(Tone::Danger, tr("Everything that is on it now will be lost."), qt(chosen->detail));
        }
    });
    connect(this, &FormDialog::submitted, this,
            [this, table] { finishWith(Rescan{table->selectedKey().toStdString()}, tr("The choice was not made.")); });
    setVerb(tr("Trust this copy"), ButtonKind::Destructive);
    requireName(context.arrayName());
    setReady(false);
    table->selectKey(qt(path));
}

} // namespace fivefold::ui
