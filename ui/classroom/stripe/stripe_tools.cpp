#include "ui/classroom/stripe/stripe_tools.h"

#include "ui/language/text.h"
#include "ui/widgets/controls.h"

namespace fivefold::ui {
namespace {

QByteArray bytesOfWord(const std::vector<Symbol>& word, std::size_t count) {
    QByteArray bytes;
    for (std::size_t at = 0; at < count; ++at) {
        bytes.append(static_cast<char>(word[at]));
    }
    return bytes;
}

QString printableText(const QByteArray& bytes) {
    QString text;
    for (const char32_t letter : QString::fromUtf8(bytes).toStdU32String()) {
        text += QChar::isPrint(letter) ? QString::fromUcs4(&letter, 1) : QString(QChar::ReplacementCharacter);
    }
    return text;
}

} // namespace

StripeTools::StripeTools(QWidget* parent)
    : QWidget(parent), bitsLabel_(new Label({}, TextStyle::Body, Tone::Muted)), text_(new QLineEdit),
      reading_(makeParagraph()), undo_(makeButton(tr("Undo damage"), "undoDamage")) {
    QHBoxLayout* row = makeRow({bitsLabel_}, 2);
    row->addSpacing(6);
    for (int bit = Field::kMaxBits - 1; bit >= 0; --bit) {
        QPushButton* button = makeButton({}, qPrintable("bit" + QString::number(bit)));
        button->setAccessibleName(tr("Flip bit %1").arg(bit));
        button->setFont(themeFont(TextStyle::Mono));
        button->setProperty("kind", "bit");
        button->setCheckable(true);
        connect(button, &QPushButton::clicked, this, [this, bit] { emit bitFlipped(bit); });
        bits_.prepend(button);
        row->addWidget(button);
    }
    text_->setObjectName("text");
    text_->setAccessibleName(tr("Text to store"));
    text_->setPlaceholderText(tr("Or store some text…"));
    text_->setMaxLength(kMostLabData);
    reading_->setObjectName("reading");
    bitsLabel_->setToolTip(tr("To choose another drive, click its value, or press Enter on it."));
    row->addStretch(1);
    row->addSpacing(8);
    row->addWidget(text_, 1);
    row->addSpacing(6);
    row->addWidget(undo_);
    QVBoxLayout* column = makeColumn({reading_}, 6);
    column->addLayout(row);
    setLayout(column);
    connect(text_, &QLineEdit::textEdited, this, &StripeTools::textTyped);
    connect(undo_, &QPushButton::clicked, this, &StripeTools::undoWanted);
}

void StripeTools::display(const Stripe& stripe, const StripeReport* report, int chosenMember) {
    bitsLabel_->setText(tr("Flip a bit of %1").arg(qt(stripe.code().name(chosenMember))));
    const Symbol read = stripe.read()[chosenMember];
    const Symbol error = read ^ stripe.written()[chosenMember];
    for (int bit = 0; bit < bits_.size(); ++bit) {
        bits_[bit]->setVisible(bit < stripe.fieldBits);
        bits_[bit]->setEnabled(!hasMember(stripe.lost, chosenMember));
        bits_[bit]->setText(QString::number(read >> bit & 1));
        bits_[bit]->setChecked((error >> bit & 1) != 0);
    }
    undo_->setEnabled(!stripe.lost.empty() || !stripe.errors.empty());
    showReading(stripe, report);
}

void StripeTools::showReading(const Stripe& stripe, const StripeReport* report) {
    const std::size_t count = stripe.data.size();
    const QByteArray typed = text_->text().toUtf8();
    if (stripe.fieldBits != 8 || bytesOfWord(stripe.data, count) != typed.left(kMostLabData)) {
        text_->clear();
        reading_->showText({});
        return;
    }
    std::vector<Symbol> read = stripe.read();
    for (const int member : stripe.lost) {
        read[member] = '_';
    }
    QString sentence = tr("As text, the drives return “%1”.").arg(printableText(bytesOfWord(read, count)));
    if (report != nullptr && !report->corrected.empty()) {
        sentence += ' ' + tr("The decoder returns “%1”.").arg(printableText(bytesOfWord(report->corrected, count)));
    }
    if (typed.size() > kMostLabData) {
        sentence += ' ' + tr("Only the first %n byte(s) fit.", nullptr, kMostLabData);
    }
    reading_->showText(sentence);
}

} // namespace fivefold::ui
