#include "ui/drives/drive_table.h"

#include "ui/array/wording.h"

namespace fivefold::ui {
namespace {

TableCell useCell(const DriveView& view, bool isPickable) {
    if (!view.refusal.empty() && (isPickable || (view.contents.empty() && view.drive.usedBy.empty()))) {
        return {qt(view.refusal), Tone::Muted, Glyph::Cross};
    }
    QStringList parts{qt(view.contents), qt(view.drive.usedBy)};
    parts.removeAll(QString());
    if (!parts.isEmpty()) {
        return {parts.join(", "), view.array ? Tone::Accent : Tone::Plain};
    }
    return view.access.empty() ? TableCell{DriveTable::tr("Free"), Tone::Good, Glyph::Tick}
                               : TableCell{DriveTable::tr("Contents unknown"), Tone::Muted};
}

} // namespace

DriveTable::DriveTable(QWidget* parent)
    : Table("drives", tr("Drives"), {tr("Drive"), tr("Model"), tr("Serial"), tr("Size"), tr("Health"), tr("Use")},
            parent) {
    setEmptyText(tr("Looking for drives…"));
}

void DriveTable::setDrives(const std::vector<DriveView>& drives, bool isPickable) {
    std::vector<TableRow> rows;
    for (const DriveView& view : drives) {
        const Drive& drive = view.drive;
        const Tone tone = isPickable && !view.refusal.empty() ? Tone::Muted : Tone::Plain;
        rows.push_back({qt(drive.stablePath),
                        {{qt(drive.path), tone},
                         {qt(drive.model), tone},
                         {qt(drive.serial), tone},
                         sizeCell(drive.sizeBytes, tone),
                         smartCell(view.smart),
                         useCell(view, isPickable)},
                        isPickable && view.refusal.empty()});
    }
    setEmptyText(tr("No drives were found. One that you plug in appears here by itself.\nAn array can also be made of "
                    "image files."));
    setRows(std::move(rows));
}

} // namespace fivefold::ui
