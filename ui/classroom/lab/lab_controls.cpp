#include "ui/classroom/lab/lab_controls.h"

#include "ui/language/text.h"
#include "ui/widgets/controls.h"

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

Tone memberTone(const Code& code, int member) {
    return code.isData(member) ? Tone::Accent : Tone::Parity;
}

} // namespace fivefold::ui
