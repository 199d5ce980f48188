#include "ui/overview/offset_map.h"

#include "ui/array/wording.h"
#include "ui/widgets/label.h"

#include <QMouseEvent>
#include <QPainter>
#include <QToolTip>

#include <set>

namespace fivefold::ui {
namespace {

constexpr int kMapLegendHeight = 18;
constexpr int kMapLabelWidth = 34;

QString cellText(MapCell cell) {
    const std::array words{OffsetMap::tr("Unwritten"), OffsetMap::tr("Not checked yet"),
                           OffsetMap::tr("Clean"),     OffsetMap::tr("Rebuilt"),
                           OffsetMap::tr("Lost"),      OffsetMap::tr("Repaired"),
                           OffsetMap::tr("Wrong"),     OffsetMap::tr("Uncorrectable")};
    return words.at(static_cast<std::size_t>(cell));
}

void paintMapCell(QPainter& painter, const QRectF& box, MapCell cell) {
    const std::array fills{wash(Tone::Muted),  tint(Tone::Muted),  tint(Tone::Good),   tint(Tone::Accent),
                           tint(Tone::Danger), ink(Tone::Warning), ink(Tone::Warning), ink(Tone::Danger)};
    constexpr std::array kMarks{Glyph::None,  Glyph::None, Glyph::None,     Glyph::None,
                                Glyph::Cross, Glyph::Tick, Glyph::Triangle, Glyph::Cross};
    const auto index = static_cast<std::size_t>(cell);
    const double radius = std::min(2.5, box.width() / 4);
    painter.setPen(Qt::NoPen);
    painter.setBrush(fills.at(index));
    painter.drawRoundedRect(box, radius, radius);
    if (kMarks.at(index) != Glyph::None) {
        paintGlyph(painter, box.adjusted(1, 1, -1, -1), kMarks.at(index), surfaces().card);
    }
}

} // namespace

OffsetMap::OffsetMap(QWidget* parent) : QWidget(parent) {
    setAccessibleName(tr("Map of members by offset"));
    setMouseTracking(true);
    setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Expanding);
}

void OffsetMap::setMap(const StripeMap& map, const Geometry& geometry, bool showsCursor) {
    std::vector<MapRow> rows = mapRowsOf(map, geometry.dataCount());
    const double cursor = showsCursor ? map.cursor : -1;
    if (rows == rows_ && cursor == cursor_) {
        return;
    }
    const bool isReshaped = rows.size() != rows_.size();
    rows_ = std::move(rows);
    columns_ = map.columns;
    stripesPerColumn_ = map.stripesPerColumn;
    geometry_ = geometry;
    cursor_ = cursor;
    if (isReshaped) {
        updateGeometry();
    }
    damage_.clear();
    for (int row = 0; row < std::ssize(rows_); ++row) {
        for (int column = 0; column < columns_; ++column) {
            if (isDamage(cellAt({column, row}))) {
                damage_.append({column, row});
            }
        }
    }
    current_ = damage_.contains(current_) ? current_ : damage_.value(0);
    setFocusPolicy(damage_.isEmpty() ? Qt::NoFocus : Qt::TabFocus);
    describe();
    update();
}

void OffsetMap::describe() {
    QStringList findings;
    for (const MapRow& row : rows_) {
        if (const MapCell worst = std::ranges::max(row.cells); worst >= MapCell::Rebuilt) {
            findings << row.label + ": " + cellText(worst);
        }
    }
    if (!damage_.isEmpty()) {
        findings.prepend(textAt(current_));
    }
    setAccessibleDescription(findings.isEmpty() ? tr("No damage") : findings.join(", "));
}

QStringList OffsetMap::rowLabels() const {
    QStringList labels;
    for (const MapRow& row : rows_) {
        labels << row.label;
    }
    return labels;
}

QSize OffsetMap::minimumSizeHint() const {
    return {320, kMapLegendHeight + std::max(72, 9 * static_cast<int>(rows_.size()))};
}

QRectF OffsetMap::gridBox() const {
    return QRectF(rect()).adjusted(kMapLabelWidth, 0, 0, -kMapLegendHeight);
}

QRectF OffsetMap::cellBox(int row, int column) const {
    const QRectF grid = gridBox();
    const double wide = grid.width() / columns_;
    const double tall = std::floor(grid.height() / static_cast<double>(rows_.size()));
    const double left = std::round(grid.left() + column * wide);
    const double gap = tall > 12 && wide > 12 ? 2 : 1;
    return {left, row * tall, std::round(grid.left() + (column + 1) * wide) - left - gap, tall - gap};
}

void OffsetMap::paintEvent(QPaintEvent* /*event*/) {
    QPainter painter(this);
    if (rows_.empty()) {
        painter.setPen(ink(Tone::Muted));
        painter.drawText(rect(), Qt::AlignCenter, tr("There is no map until the array can be read."));
        return;
    }
    painter.setRenderHint(QPainter::Antialiasing);
    const auto rowCount = static_cast<int>(rows_.size());
    painter.setFont(themeFont(TextStyle::Small, std::clamp(cellBox(0, 0).height() / 11, 0.78, 1.0)));
    for (int row = 0; row < rowCount; ++row) {
        const QRectF first = cellBox(row, 0);
        painter.setPen(ink(Tone::Muted));
        painter.drawText(QRectF(0, first.top(), kMapLabelWidth - 6, first.height()),
                         Qt::AlignRight | Qt::AlignVCenter | Qt::TextDontClip, rows_[row].label);
        for (int column = 0; column < columns_; ++column) {
            paintMapCell(painter, cellBox(row, column), rows_[row].cells[column]);
        }
    }
    if (cursor_ >= 0) {
        const double x = gridBox().left() + gridBox().width() * cursor_ / columns_;
        painter.fillRect(QRectF(std::min(x, width() - 2.0), 0, 2, cellBox(rowCount - 1, 0).bottom() + 2),
                         ink(Tone::Accent));
    }
    if (hasFocus() && !damage_.isEmpty()) {
        painter.setPen(QPen(ink(Tone::Accent), 2));
        painter.setBrush(Qt::NoBrush);
        painter.drawRoundedRect(cellBox(current_.y(), current_.x()).adjusted(-1, -1, 1, 1), 3, 3);
    }
    paintLegend(painter);
}

void OffsetMap::paintLegend(QPainter& painter) const {
    std::set<MapCell> present;
    for (const MapRow& row : rows_) {
        present.insert(row.cells.begin(), row.cells.end());
    }
    painter.setFont(themeFont(TextStyle::Small));
    QRectF line(kMapLabelWidth, height() - 14, width() - kMapLabelWidth, 14);
    for (const MapCell cell : present) {
        paintMapCell(painter, QRectF(line.left(), line.top() + 2, 11, 11), cell);
        painter.setPen(ink(Tone::Muted));
        painter.drawText(line.adjusted(15, 0, 0, 0), Qt::AlignVCenter, cellText(cell));
        line.setLeft(line.left() + painter.fontMetrics().horizontalAdvance(cellText(cell)) + 28);
    }
    const QString scale = hasFocus() && !damage_.isEmpty()
                              ? textAt(current_)
                              : tr("0 to %1 on each member").arg(sizeText(geometry_.dataLength()));
    if (painter.fontMetrics().horizontalAdvance(scale) < line.width()) {
        painter.drawText(line, Qt::AlignRight | Qt::AlignVCenter, scale);
    }
}

std::optional<QPoint> OffsetMap::placeAt(QPointF point) const {
    if (rows_.empty() || !gridBox().contains(point)) {
        return std::nullopt;
    }
    const QPoint place(static_cast<int>((point.x() - gridBox().left()) * columns_ / gridBox().width()),
                       static_cast<int>(point.y() / cellBox(1, 0).top()));
    return place.x() < columns_ && place.y() < std::ssize(rows_) ? std::optional(place) : std::nullopt;
}

QString OffsetMap::textAt(QPoint place) const {
    return tr("%1 at %2: %3")
        .arg(rows_.at(place.y()).label, sizeText(place.x() * stripesPerColumn_ * geometry_.chunkBytes),
             cellText(cellAt(place)));
}

QPoint OffsetMap::damageTowards(int key) const {
    if (key == Qt::Key_Left || key == Qt::Key_Right) {
        return damage_.value(damage_.indexOf(current_) + (key == Qt::Key_Left ? -1 : 1), current_);
    }
    const auto distance = [&](QPoint place) {
        const int rise = (place.y() - current_.y()) * (key == Qt::Key_Up ? -1 : 1);
        return std::tuple(rise <= 0, std::abs(rise), std::abs(place.x() - current_.x()));
    };
    return std::ranges::min(damage_, {}, distance);
}

void OffsetMap::choose(QPoint place) {
    emit damageChosen(rows_.at(place.y()).role, {place.x() * stripesPerColumn_, (place.x() + 1) * stripesPerColumn_});
}

bool OffsetMap::event(QEvent* event) {
    if (event->type() != QEvent::ToolTip) {
        return QWidget::event(event);
    }
    const auto* help = static_cast<QHelpEvent*>(event);
    QString text;
    if (const std::optional<QPoint> place = placeAt(help->pos())) {
        text = textAt(*place) + (isDamage(cellAt(*place)) ? '\n' + tr("Click to see how it was decoded.") : QString());
    }
    QToolTip::showText(help->globalPos(), text, this);
    return true;
}

void OffsetMap::keyPressEvent(QKeyEvent* event) {
    const int key = event->key();
    if (!damage_.isEmpty() && key >= Qt::Key_Left && key <= Qt::Key_Down) {
        current_ = damageTowards(key);
        describe();
        update();
    } else if (!damage_.isEmpty() && (key == Qt::Key_Space || key == Qt::Key_Return || key == Qt::Key_Enter)) {
        choose(current_);
    } else {
        QWidget::keyPressEvent(event);
    }
}

void OffsetMap::mouseMoveEvent(QMouseEvent* event) {
    const std::optional<QPoint> place = placeAt(event->position());
    setCursor(place && isDamage(cellAt(*place)) ? Qt::PointingHandCursor : Qt::ArrowCursor);
}

void OffsetMap::mouseReleaseEvent(QMouseEvent* event) {
    if (const std::optional<QPoint> place = placeAt(event->position()); place && isDamage(cellAt(*place))) {
        choose(*place);
    }
}

} // namespace fivefold::ui
