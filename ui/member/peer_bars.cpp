#include "ui/member/peer_bars.h"

#include "core/service/api/member_figures.h"
#include "ui/widgets/theme.h"

#include <QPainter>

namespace fivefold::ui {

PeerBars::PeerBars(QWidget* parent) : QWidget(parent) {
    setMinimumSize(100, 34);
    setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Expanding);
}

void PeerBars::setFigures(const std::vector<std::optional<double>>& figures, int own) {
    if (figures != figures_ || own != own_) {
        figures_ = figures;
        own_ = own;
        update();
    }
}

void PeerBars::paintEvent(QPaintEvent* /*event*/) {
    if (figures_.empty()) {
        return;
    }
    constexpr double kMarkHeight = 6;
    const double base = height() - kMarkHeight - 1;
    const double top = std::ranges::max(figures_).value_or(0);
    const double pitch = (width() - 2 * kMarkHeight) / static_cast<double>(figures_.size());
    const auto heightOf = [&](double figure) { return top > 0 ? std::max(2.0, (base - 1) * figure / top) : 2.0; };
    const auto middleOf = [&](int index) { return kMarkHeight + (index + 0.5) * pitch; };

    QPainter painter(this);
    painter.setRenderHint(QPainter::Antialiasing);
    const auto drawBar = [&](int index, double barWidth, const QColor& color) {
        if (const std::optional<double> figure = figures_.at(index)) {
            painter.fillRect(QRectF(middleOf(index) - barWidth / 2, base, barWidth, -heightOf(*figure)).normalized(),
                             color);
        }
    };
    const double barWidth = pitch < 3 ? pitch : 0.75 * pitch;
    for (int index = 0; index < std::ssize(figures_); ++index) {
        drawBar(index, barWidth, tint(Tone::Muted));
    }
    drawBar(own_, std::max(barWidth, 2.0), ink(Tone::Accent));
    if (const std::optional<double> median = medianOfOthers(figures_, own_); median && top > 0) {
        painter.setPen(QPen(ink(Tone::Muted), 1, Qt::DashLine));
        painter.drawLine(QLineF(0, base - heightOf(*median), width(), base - heightOf(*median)));
    }
    painter.setPen(Qt::NoPen);
    painter.setBrush(ink(Tone::Accent));
    const QPointF tip(middleOf(own_), base + 2);
    painter.drawPolygon(QPolygonF({tip, tip + QPointF(4, kMarkHeight - 1), tip + QPointF(-4, kMarkHeight - 1)}));
}

} // namespace fivefold::ui
