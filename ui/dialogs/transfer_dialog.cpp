#include "ui/dialogs/transfer_dialog.h"

#include "core/service/api/units.h"
#include "ui/widgets/path_field.h"

#include <QFileInfo>
#include <QProgressBar>

namespace fivefold::ui {

TransferDialog::TransferDialog(ArrayContext& context, Action direction)
    : ArrayDialog(context, {}, {}, tr("Store")), isImport_(direction == Action::Import),
      file_(new PathField(isImport_ ? PathKind::ExistingFile : PathKind::NewFile, "file", tr("File"))),
      length_(new QLineEdit), progress_(new QProgressBar) {
    QFormLayout* form = makeForm();
    body()->addLayout(form);
    form->addRow(tr("File"), file_);
    form->addRow(tr("Length"), length_);
    form->setRowVisible(length_, !isImport_);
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

void TransferDialog::start() {
    isCopying_ = true;
    setReady(false);
    file_->setEnabled(false);
    length_->setEnabled(false);
    progress_->show();
    const auto done = [this](const Result<std::uint64_t>& copied) { finish(copied); };
    if (isImport_) {
        array().link().importFile(file_->path().toStdString(), this, done);
    } else {
        array().link().exportFile(file_->path().toStdString(), *length(), this, done);
    }
}

void TransferDialog::finish(const Result<std::uint64_t>& copied) {
    isCopying_ = false;
    if (!copied) {
        file_->setEnabled(true);
        length_->setEnabled(true);
        progress_->hide();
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

void TransferDialog::reject() {
    if (isCopying_) {
        array().link().cancelTransfer();
    } else {
        ArrayDialog::reject();
    }
}

} // namespace fivefold::ui
