#include "ui/classroom/lab/lab_controls.h"

#include "ui/language/text.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/label.h"

namespace fivefold::ui {

QComboBox* makeFieldChoice() {
    QStringList names;
    for (int bits = Field::kMinBits; bits <= Field::kMaxBits; ++bits) {
        names.append("GF(" + (bits <= 8 ? QString::number(1 << bits) : qt("2" + superscript(bits))) + ")");
    }
    QComboBox* choice = makeChoice("field", QObject::tr("Field"), names);
    choice->setMaxVisibleItems(choice->count());
    return choice;
}

QComboBox* makeNotationChoice() {
    return makeChoice("notation", QObject::tr("Show values as"),
                      {QObject::tr("Decimal"), QObject::tr("Hex"), QObject::tr("Binary"), QObject::tr("Powers"),
                       QObject::tr("Polynomials")});
}

QSpinBox* makeCounter(const char* name, const QString& accessibleName, int least, int most) {
    QSpinBox* counter = makeNumber(name, accessibleName, least, most, least);
    counter->setToolTip(accessibleName);
    counter->setKeyboardTracking(false);
    return counter;
}

void showCount(QSpinBox* counter, int value) {
    if (counter->value() != value) {
        const QSignalBlocker quiet(counter);
        counter->setValue(value);
    }
}

Tone toneOf(StripeOutcome outcome) {
    constexpr std::array tones{Tone::Muted, Tone::Good, Tone::Warning, Tone::Danger};
    return tones.at(static_cast<std::size_t>(outcome));
}

QHBoxLayout* makeLabelledRow(std::initializer_list<QWidget*> controls) {
    QHBoxLayout* row = makeRow({}, kCardSpacing);
    for (QWidget* control : controls) {
        row->addLayout(makeColumn({new Label(control->accessibleName(), TextStyle::Body, Tone::Muted), control}, 3), 1);
    }
    return row;
}

QVBoxLayout* makeLabLayout(std::initializer_list<QWidget*> top, QWidget* figure, QWidget* steps) {
    QHBoxLayout* lower = makeRow({}, kCardSpacing);
    lower->addWidget(figure, 9);
    lower->addWidget(steps, 11);
    QVBoxLayout* column = makeColumn(top, kCardSpacing);
    column->addLayout(lower, 1);
    return column;
}

void keepInFigures(QWidget* button) {
    button->setProperty("inFigures", true);
}

void leaveOutOfFigures(QWidget* widget) {
    widget->setProperty("inFigures", false);
}

} // namespace fivefold::ui
