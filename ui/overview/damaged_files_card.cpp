#include "ui/overview/damaged_files_card.h"

#include "ui/array/wording.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/table.h"

#include <QClipboard>
#include <QGuiApplication>

namespace fivefold::ui {

DamagedFilesCard::DamagedFilesCard()
    : Card(tr("Damaged files")),
      files_(new Table("damagedFiles", tr("Damaged files"), {tr("Lost"), tr("Size"), tr("File")})),
      rest_(makeParagraph({}, Tone::Muted)),
      copy_(makeButton(tr("Copy the list"), "copyDamagedFiles", ButtonKind::Link)) {
    files_->setTextElideMode(Qt::ElideMiddle);
    addToHeader(copy_);
    body()->addWidget(files_);
    body()->addWidget(rest_);
    hide();
    connect(copy_, &QPushButton::clicked, this, [this] {
        QString paths;
        for (const DamagedFile& file : shown_->files) {
            paths += qt(file.path) + '\n';
        }
        QGuiApplication::clipboard()->setText(paths);
    });
}

void DamagedFilesCard::display(const Snapshot& snapshot) {
    setVisible(snapshot.damagedFiles && !snapshot.lostRanges.empty() &&
               (!snapshot.array.isSandbox || !snapshot.damagedFiles->files.empty()));
    if (!snapshot.damagedFiles || std::exchange(shown_, snapshot.damagedFiles) == snapshot.damagedFiles) {
        return;
    }
    const DamagedFiles& damage = *shown_;
    std::vector<TableRow> rows;
    rows.reserve(damage.files.size());
    for (const DamagedFile& file : damage.files) {
        rows.push_back(
            {qt(file.path),
             {sizeCell(file.lostBytes), sizeCell(file.sizeBytes), {qt(file.path), Tone::Danger, Glyph::Cross}}});
    }
    files_->setFixedHeight(40 + 27 * std::clamp(static_cast<int>(rows.size()), 1, 4));
    files_->setHidden(rows.empty());
    copy_->setHidden(rows.empty());
    setNote(rows.empty() ? QString() : tr("Restore these from a backup."));
    files_->setRows(std::move(rows));

    QStringList rest;
    if (damage.fileCount > damage.files.size()) {
        rest << tr("These are the first %L1 of %L2 files.").arg(damage.files.size()).arg(damage.fileCount);
    }
    for (const UnmappedDamage& part : damage.unmapped) {
        rest << tr("Not traced to a file: %1. %2").arg(sizeText(part.bytes), qt(part.reason));
    }
    for (const Message& warning : damage.warnings) {
        rest << qt(warning);
    }
    rest_->showText(rest.join('\n'));
}

} // namespace fivefold::ui
