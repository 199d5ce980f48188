#include "ui/widgets/protection_meter.h"

#include "core/codec/correction_rule.h"
#include "ui/widgets/glyph.h"
#include "ui/widgets/label.h"

#include <QPainter>

namespace fivefold::ui {

ProtectionMeter::ProtectionMeter(QWidget* parent) : QWidget(parent) {
    setFont(themeFont(TextStyle::Body, 0.93));
    setSizePolicy(QSizePolicy::Fixed, QSizePolicy::Fixed);
    setAccessibleName(caption());
    setToolTip(plainToolTip(tr("The code is guaranteed to correct any faults that fit in four units. A lost member "
                               "takes one. A wrong member takes two, because it must first be found.")));
}

void ProtectionMeter::setFaults(int lostCount, int wrongCount) {
    if (lostCount != lostCount_ || wrongCount != wrongCount_) {
        lostCount_ = lostCount;
        wrongCount_ = wrongCount;
        setAccessibleName(caption());
        updateGeometry();
        update();
    }
}

QString ProtectionMeter::caption() const {
    const int used = kSyndromeRule.cost(lostCount_, wrongCount_);
    if (used == 0) {
        return tr("Protection: all %n unit(s) free", nullptr, kSyndromeRule.budget);
    }
    QStringList terms;
    if (lostCount_ > 0) {
        terms << tr("%n lost", nullptr, lostCount_);
    }
    if (wrongCount_ > 0) {
        terms << tr("%1 × %n wrong", nullptr, wrongCount_).arg(kSyndromeRule.wrongCost);
    }
    if (!kSyndromeRule.covers(lostCount_, wrongCount_)) {
        return tr("Past the guarantee: %1").arg(terms.join(" + "));
    }
    return tr("Protection: %1 = %2 of %3 used").arg(terms.join(" + ")).arg(used).arg(kSyndromeRule.budget);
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
    const double pitch = (width() + kGap) / kSyndromeRule.budget;
    for (int unit = 0; unit < kSyndromeRule.budget; ++unit) {
        const bool isFree = unit >= kSyndromeRule.cost(lostCount_, wrongCount_);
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
