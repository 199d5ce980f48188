#include "ui/reliability/chance_chart.h"

#include "core/field/notation.h"
#include "ui/language/text.h"
#include "ui/widgets/label.h"

#include <QCategoryAxis>
#include <QLineSeries>
#include <QToolTip>

#include <cmath>

namespace fivefold::ui {

QPen penOf(int schemeIndex) {
    constexpr std::array colors{1, 2, 3, 0, 4, 5, 6};
    const std::array<QList<qreal>, colors.size()> dashes{
        {{0.1, 2}, {4, 2}, {4, 2, 0.1, 2}, {}, {4, 2, 0.1, 2, 0.1, 2}, {1.5, 2.5}, {8, 2}}};
    QPen pen(seriesColor(colors.at(schemeIndex)), 2.2, Qt::SolidLine, Qt::RoundCap);
    if (!dashes.at(schemeIndex).isEmpty()) {
        pen.setDashPattern(dashes.at(schemeIndex));
    }
    return pen;
}

ChanceChart::ChanceChart(const QString& name, Kind chances, QWidget* parent)
    : ChartView(name, parent), chances_(chances), time_(new QValueAxis), chance_(new QCategoryAxis) {
    setMinimumHeight(190);
    chart()->setMargins({0, 10, 4, 0}); // For the upper half of the top label.
    time_->setLabelFormat("%g");
    time_->setTickType(QValueAxis::TicksDynamic);
    time_->setTitleText(tr("Years"));
    chance_->setLabelsPosition(QCategoryAxis::AxisLabelsPositionOnValue);
    addAxis(time_, Qt::AlignBottom);
    addAxis(chance_, Qt::AlignLeft);
    for (const PlannedScheme& scheme : plannedSchemes()) {
        QLineSeries* line = lines_.emplace_back(new QLineSeries);
        line->setName(qt(scheme.name));
        chart()->addSeries(line);
        line->attachAxis(time_);
        line->attachAxis(chance_);
        connect(line, &QLineSeries::hovered, this, [this, line](QPointF point, bool isOver) {
            const auto nearest =
                std::ranges::min(line->points(), {}, [&](QPointF each) { return std::abs(each.x() - point.x()); });
            const QString text = tr("%1 after %L2 years: %3")
                                     .arg(line->name())
                                     .arg(nearest.x(), 0, 'g', 3)
                                     .arg(qt(formatChance(std::pow(10, nearest.y()))));
            QToolTip::showText(QCursor::pos(), isOver ? plainToolTip(text) : QString(), this);
        });
    }
    connect(this, &ChartView::schemeChanged, this, &ChanceChart::colorLines);
    colorLines();
}

void ChanceChart::colorLines() {
    for (int index = 0; index < lines_.size(); ++index) {
        lines_[index]->setPen(penOf(index));
    }
}

void ChanceChart::display(const Forecast& forecast) {
    double lowestExponent = -1;
    bool isEmpty = true;
    for (int index = 0; const SchemeForecast& scheme : forecast.schemes) {
        QList<QPointF> points;
        for (std::size_t period = 0; period < forecast.years.size(); ++period) {
            if (const double chance = (scheme.*chances_).lossOrCorruption[period]; chance > 0) {
                points.append({forecast.years[period], std::log10(chance)});
                lowestExponent = std::min(lowestExponent, points.last().y());
                isEmpty = false;
            }
        }
        lines_[index++]->replace(points);
    }
    setEmptyText(isEmpty ? tr("At these rates it never happens.") : QString());
    fitAxes(forecast.years.back(), lowestExponent);
}

void ChanceChart::fitAxes(double years, double lowestExponent) {
    time_->setTickInterval(roundAxisTop(years) / (years > 2 ? 5 : 4));
    time_->setRange(0, years);

    constexpr int mostLabels = 5;
    const int stride = static_cast<int>(std::ceil(-lowestExponent / mostLabels));
    const int bottom = static_cast<int>(std::floor(lowestExponent / stride)) * stride;
    for (const QString& label : chance_->categoriesLabels()) {
        chance_->remove(label);
    }
    chance_->setStartValue(bottom - 1);
    for (int exponent = bottom; exponent <= 0; exponent += stride) {
        chance_->append(exponent == 0 ? tr("Certain") : tr("1 in 10%1").arg(qt(superscript(-exponent))), exponent);
    }
    chance_->setRange(bottom, 0);
}

} // namespace fivefold::ui
