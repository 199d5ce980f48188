#include "ui/wizard/members_form.h"

#include "core/service/api/units.h"
#include "ui/array/wording.h"
#include "ui/dialogs/machine_path_field.h"
#include "ui/drives/drive_table.h"
#include "ui/widgets/form_dialog.h"

namespace fivefold::ui {

namespace {

QStringList freeDrivesOf(const Inventory& inventory) {
    QStringList paths;
    for (const DriveView& view : inventory.drives()) {
        if (view.refusal.empty() && view.contents.empty() && view.access.empty()) {
            paths << qt(view.drive.stablePath);
        }
    }
    return paths;
}

} // namespace

MembersForm::MembersForm(const Machine& machine, QWidget* parent)
    : QWidget(parent), machine_(machine), images_(new QWidget),
      dataCount_(makeNumber("dataCount", tr("Data members"), 1, kMaxDataCount, 8)), size_(new QLineEdit("512 MiB")),
      folder_(new MachinePathField(machine, PathKind::Folder, "folder", tr("Folder"))), drivesCard_(new Card),
      drives_(new DriveTable), chunk_(makeChoice("chunk", tr("Chunk size"))),
      wide_(new QCheckBox(tr("Let it grow past %1 data members, by coding in GF(2¹⁶)").arg(kMaxNarrowDataCount))),
      checksumsNote_(makeParagraph(
          tr("With more than %1 data members, it keeps checksums too.").arg(kMaxNarrowDataCount), Tone::Warning)) {
    const Inventory& inventory = machine.inventory();
    size_->setObjectName("size");
    QFormLayout* form = makeForm();
    form->addRow(tr("Data members"), dataCount_);
    form->addRow(tr("Volume size"), size_);
    form->addRow(tr("Folder"), folder_);
    images_->setLayout(form);
    drivesCard_->layout()->setContentsMargins(8, 6, 8, 6);
    drivesCard_->layout()->addWidget(drives_);
    drives_->setMinimumHeight(190);
    QPushButton* tickFree = makeButton(tr("Tick all that are free"), "tickFree", ButtonKind::Link);
    drivesCard_->layout()->addWidget(tickFree);
    drivesCard_->layout()->setAlignment(tickFree, Qt::AlignLeft);
    connect(tickFree, &QPushButton::clicked, this,
            [this, &inventory] { drives_->tableModel()->check(freeDrivesOf(inventory)); });
    for (std::uint32_t bytes = kBlockSize; bytes <= kMaxChunkBytes; bytes *= 2) {
        chunk_->addItem(sizeText(bytes), bytes);
    }
    chunk_->setCurrentIndex(chunk_->findData(kDefaultChunkBytes));
    QVBoxLayout* column = makeColumn({images_, drivesCard_});
    column->setStretchFactor(drivesCard_, 1);
    auto* chunkLabel = new Label(tr("Chunk size"));
    chunkLabel->setMinimumWidth(form->labelForField(dataCount_)->sizeHint().width());
    column->addLayout(
        makeRow({chunkLabel, chunk_,
                 new Label(tr("How much goes to one member before the next."), TextStyle::Body, Tone::Muted), nullptr},
                form->horizontalSpacing()));
    wide_->setObjectName("wide");
    column->addWidget(wide_);
    column->addWidget(checksumsNote_);
    setLayout(column);
    // First, so that whoever else hears of the change finds it made.
    connect(this, &MembersForm::changed, this, &MembersForm::fitToWidth);
    connect(chunk_, &QComboBox::activated, this, [this] { isChunkChosen_ = true; });
    connect(wide_, &QCheckBox::clicked, this, &MembersForm::changed);

    const auto listDrives = [this, &inventory] {
        const QStringList before = drives_->tableModel()->checkedKeys();
        drives_->setDrives(inventory.drives(), true);
        if (drives_->tableModel()->checkedKeys() != before) {
            emit changed();
        }
    };
    listDrives();
    connect(&inventory, &Inventory::drivesChanged, this, listDrives);
    connect(drives_->tableModel(), &TableModel::checksChanged, this, &MembersForm::changed);
    connect(dataCount_, &QSpinBox::valueChanged, this, &MembersForm::changed);
    connect(size_, &QLineEdit::textChanged, this, &MembersForm::changed);
    connect(folder_, &MachinePathField::changed, this, &MembersForm::changed);
    connect(chunk_, &QComboBox::activated, this, &MembersForm::changed);
}

int MembersForm::dataCount() const {
    return kind_ == ArrayKind::Drives ? static_cast<int>(drives_->tableModel()->checkedKeys().size()) - kParityCount
                                      : dataCount_->value();
}

void MembersForm::fitToWidth() {
    checksumsNote_->setVisible(checksums_ == Checksums::Without && dataCount() > kMaxNarrowDataCount);
    wide_->setVisible(checksums_ == Checksums::With && dataCount() <= kMaxNarrowDataCount);
    if (!isChunkChosen_) {
        chunk_->setCurrentIndex(chunk_->findData(usualChunkBytes(std::max(dataCount(), 1))));
    }
}

void MembersForm::setArray(const QString& name, ArrayKind kind, Checksums checksums) {
    name_ = name.toStdString();
    kind_ = kind;
    checksums_ = checksums;
    fitToWidth();
    images_->setHidden(kind == ArrayKind::Drives);
    drivesCard_->setHidden(kind != ArrayKind::Drives);
    machine_.send(SuggestImageFolder{name_}, this, [this, asked = name_](const Result<std::string>& folder) {
        if (asked == name_) {
            folder_->line()->setPlaceholderText(qt(folder.value_or(std::string())));
        }
    });
    setFocusProxy(kind == ArrayKind::Drives ? static_cast<QWidget*>(drives_) : dataCount_);
}

Result<ArrayPlan> MembersForm::plan() const {
    ArrayPlan plan{.name = name_,
                   .chunkBytes = chunk_->currentData().toULongLong(),
                   .isSandbox = kind_ == ArrayKind::Sandbox,
                   .checksums = checksums_};
    if (dataCount() > kMaxNarrowDataCount || (wide_->isChecked() && !wide_->isHidden())) {
        plan.fieldBits = 16;
        plan.checksums = Checksums::With;
    }
    if (kind_ == ArrayKind::Drives) {
        for (const QString& path : drives_->tableModel()->checkedKeys()) {
            plan.paths.push_back(path.toStdString());
        }
        if (plan.paths.size() <= kParityCount) {
            return fail(ErrorCode::InvalidArgument,
                        tr("Tick six drives or more; you have %1. The lowest five in the list will hold parity.")
                            .arg(plan.paths.size())
                            .toStdString());
        }
        return plan;
    }
    const Result<std::uint64_t> size = parseSize(size_->text().toStdString());
    if (!size) {
        return std::unexpected(size.error());
    }
    plan.folder = folder_->path().toStdString();
    plan.dataCount = dataCount_->value();
    plan.volumeBytes = *size;
    return plan;
}

} // namespace fivefold::ui
