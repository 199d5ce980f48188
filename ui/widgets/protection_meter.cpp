#include "ui/widgets/protection_meter.h"

#include "ui/widgets/glyph.h"
#include "ui/widgets/label.h"

#include <QPainter>

namespace fivefold::ui {

ProtectionMeter::ProtectionMeter(QWidget* parent) : QWidget(parent) {
    setFont(themeFont(TextStyle::Body, 0.93));
    setSizePolicy(QSizePolicy::Fixed, QSizePolicy::Fixed);
    describeItself();
}

void ProtectionMeter::describeItself() {
    setAccessibleName(caption());
    setToolTip(
        plainToolTip(rule_ == kChecksumRule
                         ? tr("The array is guaranteed to correct any faults that fit in four units. A lost member "
                              "takes one, and so does a wrong member, because the checksums find it.")
                         : tr("The code is guaranteed to correct any faults that fit in four units. A lost member "
                              "takes one. A wrong member takes two, because it must first be found.")));
}

void ProtectionMeter::setFaults(CorrectionRule rule, int lostCount, int wrongCount) {
    if (rule != rule_ || lostCount != lostCount_ || wrongCount != wrongCount_) {
        rule_ = rule;
        lostCount_ = lostCount;
        wrongCount_ = wrongCount;
        describeItself();
        updateGeometry();
        update();
    }
}

QString ProtectionMeter::caption() const {
    const int used = rule_.cost(lostCount_, wrongCount_);
    if (used == 0) {
        return tr("Protection: all %n unit(s) free", nullptr, rule_.budget);
    }
    QStringList terms;
    if (lostCount_ > 0) {
        terms << tr("%n lost", nullptr, lostCount_);
    }
    if (wrongCount_ > 0) {
        terms << (rule_.wrongCost == 1 ? tr("%n wrong", nullptr, wrongCount_)
                                       : tr("%1 × %n wrong", nullptr, wrongCount_).arg(rule_.wrongCost));
    }
    if (!rule_.covers(lostCount_, wrongCount_)) {
        return tr("Past the guarantee: %1").arg(terms.join(" + "));
    }
    return tr("Protection: %1 = %2 of %3 used").arg(terms.join(" + ")).arg(used).arg(rule_.budget);
}

QSize ProtectionMeter::sizeHint() const {
    return {std::max(216, fontMetrics().horizontalAdvance(caption()) + 2), fontMetrics().height() + 24};
}

void ProtectionMeter::paintEvent(QPaintEvent* /*event*/) {
    QPainter painter(this);
    painter.setRenderHint(QPainter::Antialiasing);
    painter.setPen(ink(Tone::Muted));
    painter.drawText(rect(), Qt::AlignLeft | Qt::AlignTop, caption());

    constexpr double kGap = 5;
    const double pitch = (width() + kGap) / rule_.budget;
    for (int unit = 0; unit < rule_.budget; ++unit) {
        const bool isFree = unit >= rule_.cost(lostCount_, wrongCount_);
        const Tone used = unit < lostCount_ ? Tone::Danger : Tone::Warning;
        const QRectF box(unit * pitch, height() - 17, pitch - kGap, 17);
        painter.setPen(Qt::NoPen);
        painter.setBrush(isFree ? tint(Tone::Good) : ink(used));
        painter.drawRoundedRect(box, 4, 4);
        paintGlyph(painter, box.adjusted(0, 3, 0, -3), isFree ? Glyph::Tick : glyphFor(used),
                   isFree ? ink(Tone::Good) : surfaces().card);
    }
}

} // namespace fivefold::ui
