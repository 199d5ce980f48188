#include "ui/drives/drives_page.h"

#include "ui/array/wording.h"
#include "ui/drives/drive_table.h"
#include "ui/widgets/card.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/note_list.h"

namespace fivefold::ui {
namespace {

std::vector<Note> factsOf(const DriveView& view) {
    const Drive& drive = view.drive;
    std::vector<Note> facts{
        {Tone::Muted, DrivesPage::tr("%L1 byte(s), in sectors of %L2", nullptr, pluralCount(drive.sizeBytes))
                          .arg(drive.sizeBytes)
                          .arg(drive.sectorBytes)},
        {Tone::Muted, DrivesPage::tr("Stable path: %1").arg(qt(drive.stablePath))}};
    if (!view.contents.empty()) {
        facts.push_back({Tone::Accent, DrivesPage::tr("It holds %1.").arg(qt(view.contents)),
                         view.array ? DrivesPage::tr("Show the array") : QString(),
                         view.array ? qt(view.array->text()) : QString()});
    }
    if (view.smart) {
        facts.push_back({smartCell(view.smart).tone, smartText(*view.smart)});
    }
    if (!view.access.empty() && view.access != view.refusal) {
        facts.push_back({Tone::Warning, qt(view.access)});
    }
    if (!view.refusal.empty()) {
        facts.push_back({Tone::Muted, qt(view.refusal)});
    } else if (view.access.empty()) {
        facts.push_back({Tone::Good, DrivesPage::tr("It can become a member or a spare.")});
    } else {
        facts.push_back(
            {Tone::Accent, DrivesPage::tr("This page never asks for a password. Where UDisks2 runs, it asks for "
                                          "one when you pick the drive for an array.")});
    }
    return facts;
}

} // namespace

DrivesPage::DrivesPage(const Inventory& inventory, QWidget* parent)
    : QWidget(parent), inventory_(inventory), header_(new PageHeader(tr("Drives"))), table_(new DriveTable),
      detail_(new Card), facts_(new NoteList) {
    QPushButton* create = makeButton(tr("New array from drives…"), "createFromDrives");
    header_->addControl(create);
    auto* list = new Card;
    list->body()->addWidget(table_);
    detail_->body()->addWidget(facts_);
    QVBoxLayout* column = makeColumn({header_}, kCardSpacing);
    column->setContentsMargins(kPageMargin, 14, kPageMargin, 16);
    column->addWidget(list, 1);
    column->addWidget(detail_);
    setLayout(column);

    connect(create, &QPushButton::clicked, this, &DrivesPage::newArrayWanted);
    connect(facts_, &NoteList::activated, this, &DrivesPage::arrayWanted);
    connect(table_, &Table::selectedKeyChanged, this, &DrivesPage::displaySelection);
    connect(&inventory, &Inventory::drivesChanged, this, &DrivesPage::refresh);
    refresh();
}

void DrivesPage::refresh() {
    const std::vector<DriveView>& drives = inventory_.drives();
    const auto usable = std::ranges::count_if(drives, [](const DriveView& view) { return view.refusal.empty(); });
    header_->setNote(tr("%n attached", nullptr, pluralCount(drives.size())) + "  ·  " +
                     tr("%n could join an array", nullptr, pluralCount(usable)));
    table_->setDrives(drives, false);
    if (table_->selectedKey().isEmpty() && !drives.empty()) {
        table_->selectKey(qt(drives.front().drive.stablePath));
    }
    displaySelection();
}

void DrivesPage::displaySelection() {
    const std::string path = table_->selectedKey().toStdString();
    const std::vector<DriveView>& drives = inventory_.drives();
    const auto view =
        std::ranges::find_if(drives, [&](const DriveView& each) { return each.drive.stablePath == path; });
    detail_->setHidden(view == drives.end());
    if (view != drives.end()) {
        detail_->setTitle(qt(view->drive.path));
        detail_->setNote(qt(view->drive.model + "  " + view->drive.serial));
        facts_->setNotes(factsOf(*view));
    }
}

} // namespace fivefold::ui
