#include "ui/widgets/throughput_chart.h"

#include "ui/language/text.h"

#include <QCategoryAxis>
#include <QLineSeries>

namespace fivefold::ui {
namespace {

QList<QPointF> lastMinuteOf(std::span<const std::uint64_t> rates) {
    rates = rates.last(std::min<std::size_t>(rates.size(), ThroughputChart::kSeconds + 1));
    QList<QPointF> points;
    double second = 1 - static_cast<double>(rates.size());
    for (const std::uint64_t rate : rates) {
        points.append({second++, static_cast<double>(rate)});
    }
    return points;
}

QString axisRateText(double rate) {
    return ThroughputChart::tr("%1/s").arg(qt(Message::size(static_cast<std::uint64_t>(std::min(rate, 1e18)))));
}

} // namespace

ThroughputChart::ThroughputChart(const QString& name, QWidget* parent)
    : ChartView(name, parent), read_(new QLineSeries), written_(new QLineSeries), rates_(new QCategoryAxis) {
    auto* time = new QCategoryAxis;
    time->setRange(-kSeconds, 0);
    time->setStartValue(-kSeconds - 1);
    time->append(tr("−%1 s").arg(kSeconds), -kSeconds);
    time->append(tr("now"), 0);
    rates_->setStartValue(-1);
    for (QCategoryAxis* axis : {time, rates_}) {
        axis->setLabelsPosition(QCategoryAxis::AxisLabelsPositionOnValue);
    }
    addAxis(time, Qt::AlignBottom);
    addAxis(rates_, Qt::AlignLeft);
    for (QLineSeries* series : {read_, written_}) {
        chart()->addSeries(series);
        series->attachAxis(time);
        series->attachAxis(rates_);
    }
    // An axis of categories leaves no room for the upper half of its top label.
    chart()->setMargins({0, 9, 12, 0});
    fitAxis(0);
    recolor();
    connect(this, &ChartView::schemeChanged, this, &ThroughputChart::recolor);
}

void ThroughputChart::recolor() {
    read_->setPen(QPen(ink(Tone::Accent), 2, Qt::SolidLine, Qt::RoundCap, Qt::RoundJoin));
    written_->setPen(QPen(ink(Tone::Parity), 2, Qt::DashLine, Qt::FlatCap, Qt::RoundJoin));
}

/// Sizes are binary, so a power of two is the round number.
void ThroughputChart::fitAxis(double peak) {
    double top = 1 << 20;
    while (top < peak) {
        top *= 2;
    }
    if (top == rates_->max()) {
        return;
    }
    for (const QString& label : rates_->categoriesLabels()) {
        rates_->remove(label);
    }
    rates_->setRange(0, top);
    rates_->setStartValue(-1);
    rates_->append("0", 0);
    rates_->append(axisRateText(top / 2), top / 2);
    rates_->append(axisRateText(top), top);
}

void ThroughputChart::setRates(std::span<const std::uint64_t> read, std::span<const std::uint64_t> written) {
    const QList<QPointF> reads = lastMinuteOf(read);
    const QList<QPointF> writes = lastMinuteOf(written);
    if (reads == readPoints() && writes == writtenPoints()) {
        return;
    }
    double peak = 0;
    for (const QPointF point : reads + writes) {
        peak = std::max(peak, point.y());
    }
    fitAxis(peak);
    read_->replace(reads);
    written_->replace(writes);
    setAccessibleDescription(tr("At most %1 in the last minute").arg(axisRateText(peak)));
}

QList<QPointF> ThroughputChart::readPoints() const {
    return read_->points();
}

QList<QPointF> ThroughputChart::writtenPoints() const {
    return written_->points();
}

} // namespace fivefold::ui
