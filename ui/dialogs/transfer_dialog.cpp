#include "ui/dialogs/transfer_dialog.h"

#include "core/service/api/condition.h"
#include "core/service/api/sets.h"
#include "core/service/api/units.h"
#include "ui/widgets/path_field.h"

#include <QCheckBox>
#include <QFileInfo>
#include <QProgressBar>

namespace fivefold::ui {

TransferDialog::TransferDialog(ArrayContext& context, Action direction)
    : ArrayDialog(context, {}, {}, tr("Store")), isImport_(direction == Action::Import),
      file_(new PathField(isImport_ ? PathKind::ExistingFile : PathKind::NewFile, "file", tr("File"))),
      length_(new QLineEdit), salvage_(new QCheckBox(tr("Salvage: go on past what cannot be read or checked"))),
      progress_(new QProgressBar) {
    QFormLayout* form = makeForm();
    body()->addLayout(form);
    form->addRow(tr("File"), file_);
    form->addRow(tr("Length"), length_);
    form->addRow(QString(), salvage_);
    form->setRowVisible(length_, !isImport_);
    form->setRowVisible(salvage_, !isImport_);
    salvage_->setObjectName("salvage");
    const ArrayStatus status = context.snapshot()->array;
    salvage_->setChecked(isPartlyReadable(status) || status.checksumGaps.contradicted > 0);
    length_->setObjectName("length");
    length_->setPlaceholderText(
        tr("The whole volume, %1").arg(sizeText(context.snapshot()->array.geometry.volumeBytes())));
    if (isImport_) {
        setHeading(tr("Store a file or disk image"),
                   tr("The volume is like one disk. The file is copied to its start, byte for byte."));
    } else {
        setHeading(tr("Read back to a file"),
                   tr("Copies from the start of the volume. Every block is checked, and corrected if need be."));
        setVerb(tr("Read back"));
        length_->setText(context.storedBytes() > 0 ? QString::number(context.storedBytes()) : QString());
    }

    body()->addWidget(progress_);
    progress_->setTextVisible(false);
    progress_->setRange(0, 1000);
    progress_->hide();

    connect(file_, &PathField::changed, this, &TransferDialog::inspect);
    connect(length_, &QLineEdit::textChanged, this, &TransferDialog::inspect);
    connect(salvage_, &QCheckBox::toggled, this, &TransferDialog::inspect);
    connect(this, &FormDialog::submitted, this, &TransferDialog::start);
    connect(&context.link(), &ArrayLink::transferProgressed, this, [this](quint64 done, quint64 total) {
        if (isCopying_) {
            progress_->setValue(static_cast<int>(done / (total / 1000 + 1)));
            showMessage(Tone::Accent, tr("Copied %1 of %2").arg(sizeText(done), sizeText(total)));
        }
    });
    setReady(false);
}

void TransferDialog::inspect() {
    setReady(false);
    const auto look = [path = file_->path()] {
        const QFileInfo file(path);
        return FileFacts{file.exists(), file.isDir(), static_cast<std::uint64_t>(file.size())};
    };
    const auto preview = [this](const FileFacts& file) {
        if (file_->path().isEmpty()) {
            clearMessage();
        } else if (file.isFolder) {
            showMessage(Tone::Accent, tr("That is a folder. Name a file in it."));
        } else if (isImport_) {
            previewImport(file);
        } else {
            previewExport(file);
        }
    };
    request_.next();
    runInBackground(this, look, request_.guard(preview));
}

void TransferDialog::previewImport(const FileFacts& file) {
    const ArrayStatus status = array().snapshot()->array;
    if (!file.exists) {
        showMessage(Tone::Accent, tr("There is no such file."));
        return;
    }
    if (file.sizeBytes > status.geometry.volumeBytes()) {
        showMessage(Tone::Danger, tr("It does not fit."),
                    tr("The file has %1, and the volume holds %2.")
                        .arg(sizeText(file.sizeBytes), sizeText(status.geometry.volumeBytes())));
        return;
    }
    const bool overwrites = status.writtenBytes > 0;
    showMessage(overwrites ? Tone::Warning : Tone::Good,
                overwrites ? tr("This overwrites the start of the volume, and any filesystem there.")
                           : tr("The volume is empty, so nothing is overwritten."),
                file.sizeBytes > 0 ? tr("The file has %1.").arg(sizeText(file.sizeBytes)) : QString());
    setVerb(tr("Store"), overwrites ? ButtonKind::Destructive : ButtonKind::Primary);
    requireName(overwrites && !status.isSandbox ? array().arrayName() : QString());
    setReady(true);
}

void TransferDialog::previewExport(const FileFacts& file) {
    if (const Result<std::uint64_t> bytes = length(); !bytes) {
        showMessage(Tone::Danger, tr("The length cannot be read."), qt(bytes.error().message));
        return;
    }
    showMessage(Tone::Warning, file.exists ? tr("That file exists, and will be overwritten.") : QString());
    setVerb(file.exists ? tr("Overwrite") : tr("Read back"),
            file.exists ? ButtonKind::Destructive : ButtonKind::Primary);
    setReady(true);
}

Result<std::uint64_t> TransferDialog::length() const {
    const QString typed = length_->text().trimmed();
    return typed.isEmpty() ? 0 : parseSize(typed.toStdString());
}

void TransferDialog::setCopying(bool isCopying) {
    isCopying_ = isCopying;
    file_->setDisabled(isCopying);
    length_->setDisabled(isCopying);
    salvage_->setDisabled(isCopying);
    progress_->setVisible(isCopying);
}

void TransferDialog::start() {
    setReady(false);
    setCopying(true);
    const auto done = [this](const Result<std::uint64_t>& copied) { finish(copied); };
    if (isImport_) {
        array().link().importFile(file_->path().toStdString(), this, done);
    } else if (salvage_->isChecked()) {
        array().link().salvageFile(file_->path().toStdString(), *length(), this,
                                   [this](const Result<SalvageReport>& report) { finishSalvage(report); });
    } else {
        array().link().exportFile(file_->path().toStdString(), *length(), this, done);
    }
}

void TransferDialog::finish(const Result<std::uint64_t>& copied) {
    setCopying(false);
    if (!copied) {
        showMessage(Tone::Danger, isImport_ ? tr("The file was not stored in full.") : tr("The copy is not whole."),
                    qt(copied.error().message));
        return;
    }
    if (isImport_) {
        array().setStoredBytes(*copied);
    }
    array().announce(Tone::Good, (isImport_ ? tr("Stored %1.") : tr("Read back %1.")).arg(sizeText(*copied)),
                     file_->path());
    accept();
}

void TransferDialog::finishSalvage(const Result<SalvageReport>& report) {
    if (!report) {
        finish(std::unexpected(report.error()));
        return;
    }
    if (report->unreadable.empty() && report->unchecked.empty()) {
        finish(*length() != 0 ? *length() : array().snapshot()->array.geometry.volumeBytes());
        return;
    }
    setCopying(false);
    QStringList flaws;
    for (const auto& [ranges, pattern] :
         {std::pair{&report->unreadable, tr("Zeros stand for %1 that cannot be read: %2.")},
          std::pair{&report->unchecked, tr("Nothing vouches for %1, which may be old or wrong: %2.")}}) {
        if (!ranges->empty()) {
            flaws << pattern.arg(sizeText(totalSizeOf(*ranges)), rangesText(*ranges));
        }
    }
    showMessage(Tone::Warning, tr("The copy is made, but it has flaws."), flaws.join('\n'));
}

void TransferDialog::reject() {
    if (isCopying_) {
        array().link().cancelTransfer();
    } else {
        ArrayDialog::reject();
    }
}

} // namespace fivefold::ui
