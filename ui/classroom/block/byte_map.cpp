#include "ui/classroom/block/byte_map.h"

#include "ui/classroom/lab/lab_controls.h"
#include "ui/widgets/step_list.h"

#include <QPainter>

namespace fivefold::ui {
namespace {

/// Fooled bytes are far darker than the rest, so they stand out without colour too.
QColor byteColor(StripeOutcome outcome) {
    if (outcome == StripeOutcome::Miscorrected) {
        return ink(Tone::Danger);
    }
    return tint(outcome == StripeOutcome::Clean ? Tone::Faint : toneOf(outcome));
}

} // namespace

ByteMap::ByteMap(QWidget* parent) : QWidget(parent) {
    setObjectName("byteMap");
    setAccessibleName(tr("The block's bytes, each decoded alone"));
}

void ByteMap::display(const BlockReport& report) {
    bytes_ = report.bytes;
    key_ = {tr("%Ln undamaged", nullptr, report.byteCounts[0]), tr("%Ln put right", nullptr, report.byteCounts[1]),
            tr("%Ln given up", nullptr, report.byteCounts[2]), tr("%Ln fooled", nullptr, report.byteCounts[3])};
    setAccessibleDescription(key_.join(", "));
    update();
}

QSize ByteMap::minimumSizeHint() const {
    return QSize(260, 180) * fontScale(this);
}

int ByteMap::paintKey(QPainter& painter) const {
    painter.setFont(font());
    const int line = fontMetrics().height();
    for (int index = 0; index < key_.size(); ++index) {
        const QRect place(index % 2 * width() / 2, index / 2 * (line + 4), width() / 2, line);
        painter.fillRect(place.x(), place.y() + 2, line - 4, line - 4, byteColor(static_cast<StripeOutcome>(index)));
        painter.setPen(ink(Tone::Plain));
        painter.drawText(place.adjusted(line + 2, 0, 0, 0), Qt::AlignVCenter, key_[index]);
    }
    return 2 * (line + 4) + 6;
}

void ByteMap::paintEvent(QPaintEvent* /*event*/) {
    QPainter painter(this);
    const int top = paintKey(painter);
    constexpr int side = 64;
    const auto edge = [](int index, int length) { return index * length / side; };
    const int gap = std::min(width(), height() - top) >= 4 * side ? 1 : 0;
    for (int byte = 0; byte < std::ssize(bytes_); ++byte) {
        const int column = byte % side;
        const int row = byte / side;
        const QPoint corner(edge(column, width()), top + edge(row, height() - top));
        const QPoint next(edge(column + 1, width()), top + edge(row + 1, height() - top));
        painter.fillRect(QRect(corner, next - QPoint(1 + gap, 1 + gap)), byteColor(bytes_[byte]));
    }
}

} // namespace fivefold::ui
