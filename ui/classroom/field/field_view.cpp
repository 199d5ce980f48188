#include "ui/classroom/field/field_view.h"

#include "ui/classroom/lab/lab_controls.h"
#include "ui/language/text.h"
#include "ui/widgets/controls.h"

namespace fivefold::ui {

FieldView::FieldView(QWidget* parent)
    : LabView(parent), topic_(makeChoice("topic", tr("Table"),
                                         {tr("Addition"), tr("Multiplication"), tr("Powers of g"), tr("Frobenius map"),
                                          tr("Quadratics"), tr("Cube roots of 1")})),
      field_(makeFieldChoice()), notationChoice_(makeNotationChoice()), caption_(makeParagraph({}, Tone::Muted)),
      grid_(new FieldGrid), workingsCard_(new Card(tr("Worked out"))), workings_(new StepList) {
    workings_->setObjectName("workings");
    auto* tableCard = new Card;
    tableCard->body()->addLayout(makeRow({topic_, nullptr, field_, notationChoice_}));
    tableCard->body()->addWidget(caption_);
    tableCard->body()->addWidget(grid_, 1);
    workingsCard_->body()->addWidget(makePane(workings_, tr("Worked out")), 1);

    QHBoxLayout* row = makeRow({}, kCardSpacing);
    row->addWidget(tableCard, 5);
    row->addWidget(workingsCard_, 3);
    setLayout(row);

    for (QComboBox* control : {topic_, field_, notationChoice_}) {
        connect(control, &QComboBox::activated, this, &FieldView::takeControls);
    }
    connect(grid_, &FieldGrid::cellChosen, this, [this](int chosenRow, int chosenColumn) {
        choice_.row = chosenRow;
        choice_.column = chosenColumn;
        showWorkings();
    });
    showTable();
}

void FieldView::load(const Scenario& scenario) {
    choice_ = std::get<FieldChoice>(scenario.scene);
    notation_ = scenario.notation;
    showTable();
}

void FieldView::takeControls() {
    choice_.topic = static_cast<FieldTopic>(topic_->currentIndex());
    choice_.fieldBits = field_->currentIndex() + Field::kMinBits;
    notation_ = static_cast<Notation>(notationChoice_->currentIndex());
    showTable();
}

void FieldView::showTable() {
    topic_->setCurrentIndex(static_cast<int>(choice_.topic));
    field_->setCurrentIndex(choice_.fieldBits - Field::kMinBits);
    notationChoice_->setCurrentIndex(static_cast<int>(notation_));

    const FieldTable table(choice_.fieldBits, choice_.topic, notation_);
    choice_.row = std::min(choice_.row, table.rowCount() - 1);
    choice_.column = table.isByRow() ? 0 : std::min(choice_.column, table.columnCount() - 1);
    caption_->setText(qt(table.caption()) + ' ' + tr("Click to see it worked out."));
    workingsCard_->setNote(tr("modulo %1").arg(qt(formatPolynomial(Field::kPolynomials.at(choice_.fieldBits)))));
    grid_->setTable(table);
    grid_->choose(choice_.row, choice_.column);
    showWorkings();
}

void FieldView::showWorkings() {
    workings_->setSteps(workThrough(choice_, notation_));
    emit changed();
}

} // namespace fivefold::ui
