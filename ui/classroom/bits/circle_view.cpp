#include "ui/classroom/bits/circle_view.h"

#include "ui/widgets/theme.h"

#include <QMouseEvent>
#include <QPainter>

#include <cmath>
#include <numbers>

namespace fivefold::ui {
namespace {

constexpr double kBitRadius = 0.125;

QPointF towards(double turns) {
    return {-std::cos(2 * std::numbers::pi * turns), -std::sin(2 * std::numbers::pi * turns)};
}

QFont fontOfHeight(TextStyle style, double pixels) {
    QFont font = themeFont(style);
    font.setPixelSize(std::max(9, qRound(pixels)));
    return font;
}

} // namespace

CircleView::CircleView(QWidget* parent) : QWidget(parent) {
    setObjectName("circles");
    setAccessibleName(tr("The checks, as circles"));
    setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Expanding);
}

void CircleView::display(const BitWord& word, int checksMade) {
    word_ = word;
    checksMade_ = checksMade;
    update();
}

int CircleView::circleCount() const {
    return static_cast<int>(word_.code().checks.size()) - (word_.kind == BinaryCodeKind::Secded ? 1 : 0);
}

QPointF CircleView::directionOf(int circle) const {
    const int count = circleCount();
    return count == 1 ? QPointF()
                      : towards(static_cast<double>(circle) / count + (count == 2 ? 0 : 0.25 - 0.5 / count));
}

QPoint CircleView::placeOf(int position) const {
    QPointF sum;
    int within = 0;
    for (int circle = 0; circle < circleCount(); ++circle) {
        if ((word_.code().checks[circle] & bitAt(position)) != 0) {
            sum += directionOf(circle);
            ++within;
        }
    }
    const QPointF place = circleCount() == 1 ? towards(0.25 + (position - 1) / 5.0) * 0.5
                          : within == 0      ? QPointF(0.98, 0.66)
                                             : sum * (within == 1 ? 0.66 : 0.44);
    return (QRectF(rect()).center() + (place - QPointF(0, circleCount() == 3 ? 0.08 : 0)) * unit()).toPoint();
}

void CircleView::paintCheck(QPainter& painter, int check) const {
    const bool isMade = check < checksMade_;
    const bool fails = (word_.code().syndrome(word_.read()) >> check & 1U) != 0;
    const Tone tone = !isMade ? Tone::Faint : fails ? Tone::Danger : Tone::Good;
    QColor fill = ink(tone);
    fill.setAlphaF(isMade && fails ? 0.1F : 0);
    painter.setPen(QPen(ink(tone), 2, isMade && fails ? Qt::DashLine : Qt::SolidLine));
    painter.setBrush(fill);
    painter.save();
    painter.translate(QRectF(rect()).center());
    QPointF label(-1.08, 0.82);
    if (check == circleCount()) {
        painter.drawRoundedRect(QRectF(QPointF(-1.32, -1) * unit(), QPointF(1.32, 1) * unit()), 10, 10);
    } else {
        const QPointF direction = directionOf(check);
        const QPointF centre = direction * 0.35 - QPointF(0, circleCount() == 3 ? 0.08 : 0);
        const double radius = circleCount() == 1 ? 0.85 : 0.58;
        painter.drawEllipse(centre * unit(), radius * unit(), radius * unit());
        label = centre + QPointF(direction.x() > 0.1 ? 1 : -1, std::clamp(direction.y(), -0.5, 0.4)) * (radius + 0.17);
    }
    painter.setFont(fontOfHeight(TextStyle::Strong, 0.13 * unit()));
    painter.drawText(QRectF(label * unit() - QPointF(50, 50), QSizeF(100, 100)), Qt::AlignCenter,
                     QChar('A' + check) + QString(!isMade ? ""
                                                  : fails ? " ✗"
                                                          : " ✓"));
    painter.restore();
}

void CircleView::paintBit(QPainter& painter, int position) const {
    const bool isFlipped = (word_.flipped & bitAt(position)) != 0;
    const Tone tone = isFlipped                                         ? Tone::Warning
                      : hasMember(word_.code().dataPositions, position) ? Tone::Accent
                                                                        : Tone::Parity;
    const double radius = kBitRadius * unit();
    const QRectF box(placeOf(position) - QPointF(radius, radius), QSizeF(2 * radius, 2 * radius));
    painter.setPen(QPen(isFlipped ? ink(tone) : tint(tone), isFlipped ? 2 : 1));
    painter.setBrush(wash(tone));
    painter.drawRoundedRect(box, isFlipped ? 2 : radius, isFlipped ? 2 : radius);
    painter.setPen(ink(tone));
    painter.setFont(fontOfHeight(TextStyle::Strong, 1.3 * radius));
    painter.drawText(box, Qt::AlignCenter, (word_.read() & bitAt(position)) != 0 ? "1" : "0");
    painter.setPen(ink(Tone::Muted));
    painter.setFont(fontOfHeight(TextStyle::Small, 0.75 * radius));
    painter.drawText(box.bottomRight() + QPointF(1, 0), QString::number(position));
}

void CircleView::paintEvent(QPaintEvent* /*event*/) {
    QPainter painter(this);
    painter.setRenderHint(QPainter::Antialiasing);
    for (int check = static_cast<int>(word_.code().checks.size()) - 1; check >= 0; --check) {
        paintCheck(painter, check);
    }
    for (int position = 1; position <= word_.code().length; ++position) {
        paintBit(painter, position);
    }
}

void CircleView::mousePressEvent(QMouseEvent* event) {
    for (int position = 1; position <= word_.code().length; ++position) {
        if (QLineF(placeOf(position), event->position()).length() < 1.3 * kBitRadius * unit()) {
            emit bitClicked(position);
            return;
        }
    }
}

} // namespace fivefold::ui
