#include "ui/classroom/bounds/bounds_chart.h"

#include <QLegendMarker>
#include <QLineSeries>
#include <QScatterSeries>
#include <QValueAxis>

namespace fivefold::ui {

BoundsChart::BoundsChart(QWidget* parent)
    : LabChart(tr("The most data symbols at each distance"), new QValueAxis, new QValueAxis, parent),
      code_(new QScatterSeries) {
    for (const QString& name : {tr("Singleton"), tr("Hamming"), tr("Varshamov")}) {
        QLineSeries* line = lines_.emplace_back(new QLineSeries);
        line->setName(name);
        addSeries(line);
    }
    addSeries(code_);
    code_->setMarkerSize(12);
    chart()->legend()->markers(code_).first()->setVisible(false);
    chart()->legend()->setMarkerShape(QLegend::MarkerShapeFromSeries);
    chart()->legend()->show();
    chart()->axes(Qt::Horizontal).first()->setTitleText(tr("Distance d"));
    chart()->axes(Qt::Vertical).first()->setTitleText(tr("Data k"));
    connect(this, &ChartView::schemeChanged, this, &BoundsChart::colorSeries);
    colorSeries();
}

void BoundsChart::colorSeries() {
    for (int index = 0; index < lines_.size(); ++index) {
        lines_[index]->setPen(linePen(index));
    }
    code_->setColor(ink(Tone::Plain));
    code_->setBorderColor(surfaces().card);
}

void BoundsChart::display(const CodeSize& size, const std::vector<DataLimits>& limits) {
    for (int index = 0; const auto bound : {&DataLimits::singleton, &DataLimits::hamming, &DataLimits::varshamov}) {
        QList<QPointF> points;
        for (const DataLimits& each : limits) {
            points.append(QPointF(static_cast<double>(points.size() + 1), each.*bound));
        }
        lines_[index++]->replace(points);
    }
    code_->replace(QList{QPointF(size.distance, size.dataCount)});
    for (QAbstractAxis* each : chart()->axes()) {
        auto* axis = static_cast<QValueAxis*>(each);
        axis->setLabelFormat("%d");
        axis->setTickType(QValueAxis::TicksDynamic);
        axis->setTickInterval(std::max(1.0, roundAxisTop(size.length / 4.0) / 2));
        axis->setRange(0, size.length + 0.5);
    }
}

} // namespace fivefold::ui
