#include "ui/member/drive_card.h"

#include "core/service/api/member_figures.h"
#include "core/service/api/places.h"
#include "ui/array/wording.h"
#include "ui/widgets/form_dialog.h"

namespace fivefold::ui {
namespace {

struct DriveFact {
    QString title;
    QString value;
    QString fallback; ///< Shown where there is no value. Without one, the row is hidden then.
    Tone tone = Tone::Plain;
};

DriveFact errorsFactOf(const MemberView& view) {
    QStringList parts;
    if (view.wrongBlocks + view.unreadableBlocks > 0) {
        parts << DriveCard::tr("Blocks: %L1 wrong, %L2 unreadable, %L3 repaired.")
                     .arg(view.wrongBlocks)
                     .arg(view.unreadableBlocks)
                     .arg(view.repairedBlocks);
    }
    if (view.dropouts > 0) {
        parts << DriveCard::tr("Dropouts: %L1.").arg(view.dropouts);
    }
    return {DriveCard::tr("Errors"), parts.join(' '), DriveCard::tr("None"), Tone::Warning};
}

std::vector<DriveFact> driveFactsOf(const MemberStatus& member, const MemberView& view) {
    const LastSeen drive = knownDriveOf(member, view);
    const Place place = placeOf(view);
    const QString unknown = DriveCard::tr("Not known");
    const QString unrecorded = DriveCard::tr("Not recorded");
    const QString slot =
        drive.slot.empty() ? QString() : DriveCard::tr("%1 of %2").arg(qt(drive.slot), qt(drive.enclosure));
    const bool isWorn = view.smart && view.smart->verdict >= SmartVerdict::Warning;
    return {
        {DriveCard::tr("Model"), qt(drive.model), unknown},
        {DriveCard::tr("Serial"), qt(drive.serial), unknown},
        {DriveCard::tr("Path"), qt(drive.path), unknown},
        {DriveCard::tr("Gone since"), view.lastSeen ? dateText(view.lastSeen->leftMs) : QString(), {}, Tone::Danger},
        {DriveCard::tr("Copying to"), qt(member.replacementPath)},
        {DriveCard::tr("Slot"), slot},
        {DriveCard::tr("Bay"), qt(place.bay), unrecorded},
        {DriveCard::tr("Domain"), qt(place.domain), unrecorded},
        {DriveCard::tr("Health"), view.smart ? smartText(*view.smart) : QString(), DriveCard::tr("No SMART reading"),
         isWorn ? smartCell(view.smart).tone : Tone::Plain},
        errorsFactOf(view)};
}

} // namespace

DriveCard::DriveCard() : Card(tr("Drive")), form_(makeForm()) {
    form_->setVerticalSpacing(4);
    form_->setLabelAlignment(Qt::AlignLeft | Qt::AlignTop);
    for (const DriveFact& fact : driveFactsOf({}, {})) {
        Label* value = values_.emplace_back(makeParagraph());
        value->setTextInteractionFlags(Qt::TextSelectableByMouse);
        form_->addRow(new Label(fact.title, TextStyle::Body, Tone::Muted), value);
    }
    body()->addLayout(form_);
    body()->addStretch(1);
}

void DriveCard::display(const MemberStatus& member, const MemberView& view) {
    for (int row = 0; const DriveFact& fact : driveFactsOf(member, view)) {
        Label* label = values_.at(row);
        const QString text = fact.value.isEmpty() ? fact.fallback : fact.value;
        if (text != label->text() || form_->isRowVisible(row) == text.isEmpty()) {
            label->setText(text);
            // A long path may have no place to wrap.
            label->setToolTip(plainToolTip(fact.value));
            form_->setRowVisible(row, !text.isEmpty());
        }
        label->setTone(fact.value.isEmpty() ? Tone::Muted : fact.tone);
        ++row;
    }
}

} // namespace fivefold::ui
