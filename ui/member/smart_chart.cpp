#include "ui/member/smart_chart.h"

#include <QDateTime>
#include <QDateTimeAxis>
#include <QLineSeries>
#include <QValueAxis>

#include <cmath>

namespace fivefold::ui {

SmartChart::SmartChart(const QString& name, QWidget* parent)
    : ChartView(name, parent), time_(new QDateTimeAxis), values_(new QValueAxis) {
    time_->setTickCount(3);
    values_->setTickCount(3);
    values_->setLabelFormat("%.0f");
    addAxis(time_, Qt::AlignBottom);
    addAxis(values_, Qt::AlignLeft);
    chart()->legend()->setMarkerShape(QLegend::MarkerShapeFromSeries);
    setMinimumHeight(120);
    fitAxes();
    connect(this, &ChartView::schemeChanged, this, &SmartChart::recolor);
}

void SmartChart::setLines(std::vector<Line> lines) {
    std::erase_if(lines, [](const Line& line) { return line.points.isEmpty(); });
    setEmptyText(lines.empty() ? tr("The drive does not report this") : QString());
    if (lines == lines_) {
        return;
    }
    lines_ = std::move(lines);
    chart()->removeAllSeries();
    QStringList spoken;
    for (const Line& line : lines_) {
        auto* series = new QLineSeries;
        series->setName(line.name);
        series->replace(line.points);
        // One reading makes no line.
        series->setPointsVisible(line.points.size() < 20);
        series->setMarkerSize(3);
        chart()->addSeries(series);
        series->attachAxis(time_);
        series->attachAxis(values_);
        spoken << line.name << tr("from %L1 to %L2.").arg(line.points.first().y()).arg(line.points.last().y());
    }
    chart()->legend()->setVisible(!lines_.empty() && !lines_.front().name.isEmpty());
    setAccessibleDescription(spoken.join(' ').trimmed());
    fitAxes();
    recolor();
}

void SmartChart::fitAxes() {
    constexpr double kHourMs = 3'600'000;
    QPolygonF all;
    for (const Line& line : lines_) {
        all += line.points;
    }
    const QRectF box =
        all.isEmpty() ? QRectF(static_cast<double>(QDateTime::currentMSecsSinceEpoch()), 0, 0, 0) : all.boundingRect();
    const double span = std::max(box.width(), kHourMs);
    time_->setFormat(span > 72 * kHourMs ? "yyyy-MM-dd" : span > 20 * kHourMs ? "MM-dd HH:mm" : "HH:mm");
    time_->setRange(QDateTime::fromMSecsSinceEpoch(std::llround(box.right() - 1.03 * span)),
                    QDateTime::fromMSecsSinceEpoch(std::llround(box.right() + 0.03 * span)));
    // A temperature needs no axis down to zero.
    const double low = 10 * std::floor(box.top() / 10);
    values_->setRange(low, low + roundAxisTop(std::max(box.bottom() - low + 1, 10.0)));
}

void SmartChart::recolor() {
    constexpr std::array kDashes{Qt::SolidLine, Qt::DashLine, Qt::DotLine};
    int index = 0;
    for (QAbstractSeries* series : chart()->series()) {
        static_cast<QLineSeries*>(series)->setPen(QPen(seriesColor(index), 2, kDashes.at(index % kDashes.size())));
        ++index;
    }
}

} // namespace fivefold::ui
