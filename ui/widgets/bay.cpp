#include "ui/widgets/bay.h"

#include "ui/language/text.h"
#include "ui/widgets/label.h"

#include <QPainter>
#include <QPixmapCache>

namespace fivefold::ui {
namespace {

/// Shrinks the font a little before it elides the text.
void drawFitted(QPainter& painter, const QRectF& box, const QString& text, TextStyle style, Tone tone) {
    const double natural = QFontMetricsF(themeFont(style)).horizontalAdvance(text);
    painter.setFont(themeFont(style, std::clamp((box.width() - 1) / std::max(natural, 1.0), 0.76, 1.0)));
    painter.setPen(ink(tone));
    painter.drawText(
        box, Qt::AlignCenter,
        natural < box.width() ? text : QFontMetricsF(painter.font()).elidedText(text, Qt::ElideRight, box.width() + 2));
}

Tone kindTone(Role role) {
    return role.isParity ? Tone::Parity : Tone::Accent;
}

} // namespace

Bay::Bay(QWidget* parent) : QAbstractButton(parent) {
    setAttribute(Qt::WA_Hover);
    setCursor(Qt::PointingHandCursor);
}

void Bay::setLook(const BayLook& look) {
    if (look == look_ && !text().isEmpty()) {
        return;
    }
    // The figures change every second, and only a tall bay shows them.
    const auto essentials = [](const BayLook& of) {
        return std::tie(of.role, of.tone, of.glyph, of.state, of.isEmpty);
    };
    if (height() >= kTallHeight || essentials(look) != essentials(look_)) {
        update();
    }
    look_ = look;
    const QString name = qt(look.role.name());
    setText(name);
    setObjectName(name);
    setAccessibleName(
        (look.role.isParity ? tr("%1, parity member, %2") : tr("%1, data member, %2")).arg(name, look.state));
    setAccessibleDescription(look.detail);
    setToolTip(plainToolTip(QString("%1: %2\n%3").arg(name, look.state, look.detail).trimmed()));
}

void Bay::paintEvent(QPaintEvent* /*event*/) {
    QPainter painter(this);
    if (height() >= kShortHeight || look_.tone != Tone::Good || hasFocus() || underMouse()) {
        paint(painter);
        return;
    }
    // Hundreds of these are repainted whenever the page moves, and they differ only in their number.
    const qreal ratio = devicePixelRatio();
    const QString key = QString("bay %1 %2 %3 %4").arg(text()).arg(width()).arg(ratio).arg(surfaces().card.rgb());
    QPixmap picture;
    if (!QPixmapCache::find(key, &picture)) {
        picture = QPixmap(size() * ratio);
        picture.setDevicePixelRatio(ratio);
        picture.fill(surfaces().card);
        QPainter offscreen(&picture);
        paint(offscreen);
        offscreen.end();
        QPixmapCache::insert(key, picture);
    }
    painter.drawPixmap(0, 0, picture);
}

void Bay::paint(QPainter& painter) const {
    painter.setRenderHint(QPainter::Antialiasing);
    paintFrame(painter);
    if (height() >= kTallHeight) {
        paintTall(painter);
    } else if (height() >= kShortHeight) {
        paintShort(painter);
    } else {
        paintTiny(painter);
    }
}

void Bay::paintFrame(QPainter& painter) const {
    const bool isHealthy = look_.tone == Tone::Good;
    const bool hasRing = hasFocus() && window()->testAttribute(Qt::WA_KeyboardFocusChange);
    QPen pen(isHealthy ? surfaces().line : ink(look_.tone), 1, look_.isEmpty ? Qt::DashLine : Qt::SolidLine);
    if (hasRing || (underMouse() && isEnabled())) {
        pen.setColor(ink(hasRing || isHealthy ? Tone::Accent : look_.tone));
        pen.setWidthF(hasRing ? 2 : 1.5);
    }
    painter.setPen(pen);
    painter.setBrush(isHealthy ? surfaces().inset : wash(look_.tone));
    const double inset = pen.widthF() / 2;
    const double radius = height() < kShortHeight ? 4 : 7;
    painter.drawRoundedRect(QRectF(rect()).adjusted(inset, inset, -inset, -inset), radius, radius);
}

void Bay::paintTall(QPainter& painter) const {
    const auto line = [this](double top, double height) { return QRectF(3, top, width() - 6, height); };
    if (look_.badge.isEmpty()) {
        painter.setPen(Qt::NoPen);
        painter.setBrush(look_.isEmpty ? tint(kindTone(look_.role)) : ink(kindTone(look_.role)));
        painter.drawRoundedRect(QRectF(10, 8, width() - 20, 4), 2, 2);
    } else {
        drawFitted(painter, line(3, 14), look_.badge, TextStyle::Caption, look_.badgeTone);
    }
    drawFitted(painter, line(17, 24), text(), TextStyle::Headline, Tone::Plain);
    paintGlyph(painter, line(44, 14), look_.glyph, ink(look_.tone));
    drawFitted(painter, line(62, 16), look_.state, TextStyle::Caption, look_.tone);
    drawFitted(painter, line(80, 16), look_.figure, TextStyle::Small, Tone::Muted);
}

void Bay::paintShort(QPainter& painter) const {
    drawFitted(painter, QRectF(4, 4, width() - (look_.glyph == Glyph::None ? 8 : 22), 19), text(), TextStyle::Strong,
               kindTone(look_.role));
    paintGlyph(painter, QRectF(width() - 19, 7, 12, 12), look_.glyph, ink(look_.tone));
    drawFitted(painter, QRectF(3, 23, width() - 6, 16), look_.state, TextStyle::Small, look_.tone);
}

void Bay::paintTiny(QPainter& painter) const {
    const QString number = look_.role.isParity ? text() : QString::number(look_.role.number);
    if (look_.tone == Tone::Good) {
        drawFitted(painter, rect().adjusted(2, 0, -2, 0), number, TextStyle::Small,
                   look_.role.isParity ? Tone::Parity : Tone::Muted);
        return;
    }
    paintGlyph(painter, QRectF(2, 0, 8, height()), look_.glyph, ink(look_.tone));
    drawFitted(painter, rect().adjusted(10, 0, -1, 0), number, TextStyle::Caption, look_.tone);
}

} // namespace fivefold::ui
