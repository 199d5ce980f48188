#include "ui/member/place_dialog.h"

#include "core/service/api/places.h"

namespace fivefold::ui {

PlaceDialog::PlaceDialog(ArrayContext& context, Role member)
    : ArrayDialog(context, tr("Where does %1 sit?").arg(qt(member.name())),
                  tr("Alerts name the bay, so write what the case says. Nothing is written to the drive."), tr("Save")),
      member_(member), bay_(new QLineEdit), domain_(makeChoice("domain", tr("Domain"))) {
    const SnapshotPtr snapshot = context.snapshot();
    const MemberView& view = snapshot->members.at(member.index(snapshot->array.geometry.dataCount()));
    const Place fallback = defaultPlaceOf(view.drive);
    bay_->setObjectName("bay");
    bay_->setText(qt(view.place.bay));
    bay_->setPlaceholderText(fallback.bay.empty() ? tr("For example, front 3") : qt(fallback.bay));
    domain_->setEditable(true);
    domain_->setInsertPolicy(QComboBox::NoInsert);
    // Completion would turn "shelf 1" into "shelf 12".
    domain_->setCompleter(nullptr);
    domain_->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
    domain_->setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Fixed);
    for (const Domain& domain : domainsOf(*snapshot)) {
        domain_->addItem(qt(domain.name));
    }
    domain_->setCurrentIndex(-1);
    domain_->setEditText(qt(view.place.domain));
    domain_->lineEdit()->setPlaceholderText(fallback.domain.empty() ? tr("For example, shelf A") : qt(fallback.domain));

    QFormLayout* form = makeForm();
    form->addRow(tr("Bay"), bay_);
    form->addRow(tr("Domain"), domain_);
    body()->addLayout(form);
    body()->addWidget(
        makeParagraph(tr("A domain is what can fail as a whole, such as a shelf, a controller or a host. "
                         "You are warned where one holds more members than the array can lose. A field "
                         "that is left empty takes the drive's slot, enclosure or host, if that is known."),
                      Tone::Muted));
    body()->addStretch(1);
    connect(this, &FormDialog::submitted, this, &PlaceDialog::submit);
}

void PlaceDialog::submit() {
    finishWith(PlaceMember{member_, bay_->text().toStdString(), domain_->currentText().toStdString()},
               tr("The place was not saved."));
}

} // namespace fivefold::ui
