#include "ui/wizard/kind_form.h"

#include "core/service/catalogue/creation.h"
#include "ui/widgets/card.h"
#include "ui/widgets/form_dialog.h"

namespace fivefold::ui {
namespace {

struct WizardChoice {
    const char* name;
    QString title;
    QString meaning;
};

QRadioButton* addChoice(Card& card, const WizardChoice& choice) {
    auto* radio = new QRadioButton(choice.title);
    radio->setObjectName(choice.name);
    radio->setFont(themeFont(TextStyle::Strong));
    radio->setAccessibleDescription(choice.meaning);
    Label* meaning = makeParagraph(choice.meaning, Tone::Muted);
    meaning->setContentsMargins(24, 0, 0, 10);
    card.body()->addWidget(radio);
    card.body()->addWidget(meaning);
    return radio;
}

} // namespace

KindForm::KindForm(ArrayKind kind, QWidget* parent) : QWidget(parent), name_(new QLineEdit) {
    name_->setObjectName("name");
    name_->setPlaceholderText(tr("For example, archive"));
    QFormLayout* form = makeForm();
    form->addRow(tr("Name"), name_);

    const std::array<WizardChoice, 3> choices{
        {{"sandbox", tr("A sandbox"),
          tr("Image files that you can pull and corrupt with a click. For learning and testing, not for data that "
             "matters.")},
         {"images", tr("Image files"),
          tr("One file for each member, in a folder. They guard against silent damage, but not against losing the disk "
             "that holds them all.")},
         {"realDrives", tr("Attached drives"),
          tr("Six drives or more, each wholly given to the array. Whatever is on them is erased.")}}};
    auto* card = new Card(tr("Made of"));
    for (std::size_t index = 0; index < choices.size(); ++index) {
        kinds_.at(index) = addChoice(*card, choices.at(index));
        kinds_.at(index)->setChecked(index == static_cast<std::size_t>(kind));
        connect(kinds_.at(index), &QRadioButton::clicked, this, &KindForm::suggestChecksums);
    }
    QVBoxLayout* column = makeColumn({}, 14);
    column->addLayout(form);
    card->body()->addStretch(1);
    QHBoxLayout* cards = makeRow({}, kCardSpacing);
    cards->addWidget(card, 1);
    cards->addWidget(makeChecksumsCard(), 1);
    column->addLayout(cards);
    column->addStretch(1);
    setLayout(column);
    setFocusProxy(name_);
    connect(name_, &QLineEdit::textChanged, this, &KindForm::changed);
}

QWidget* KindForm::makeChecksumsCard() {
    auto* card = new Card(tr("Checked by"));
    withChecksums_ = addChoice(*card, {"withChecksums", tr("Checksums and syndromes"),
                                       tr("Any four members can be lost or wrong, and a small read touches one drive, "
                                          "so choose this for data that matters.")});
    withoutChecksums_ = addChoice(*card, {"withoutChecksums", tr("Syndromes alone"),
                                          tr("A wrong member costs as much as two lost ones and every read touches all "
                                             "drives, but it shows the paper's decoder at work.")});
    card->body()->addStretch(1);
    for (const QRadioButton* radio : {withChecksums_, withoutChecksums_}) {
        connect(radio, &QRadioButton::clicked, this, [this] { areChecksumsChosen_ = true; });
    }
    suggestChecksums();
    return card;
}

void KindForm::suggestChecksums() {
    if (!areChecksumsChosen_) {
        (usualChecksums(kind() == ArrayKind::Sandbox) == Checksums::With ? withChecksums_ : withoutChecksums_)
            ->setChecked(true);
    }
}

Checksums KindForm::checksums() const {
    return withChecksums_->isChecked() ? Checksums::With : Checksums::Without;
}

ArrayKind KindForm::kind() const {
    return static_cast<ArrayKind>(std::ranges::find_if(kinds_, &QRadioButton::isChecked) - kinds_.begin());
}

} // namespace fivefold::ui
