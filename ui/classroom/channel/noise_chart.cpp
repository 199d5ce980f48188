#include "ui/classroom/channel/noise_chart.h"

#include "ui/language/text.h"

#include <QCategoryAxis>
#include <QLineSeries>
#include <QScatterSeries>

#include <cmath>

namespace fivefold::ui {
namespace {

constexpr int kLowestRateExponent = -5;

QCategoryAxis* makeDecadeAxis(const QString& title, int lowest, double highest) {
    auto* axis = new QCategoryAxis;
    axis->setTitleText(title);
    axis->setLabelsPosition(QCategoryAxis::AxisLabelsPositionOnValue);
    axis->setStartValue(lowest - 1);
    for (int exponent = lowest; exponent <= highest; ++exponent) {
        axis->append(exponent == 0 ? QString("1") : qt("10" + superscript(exponent)), exponent);
    }
    axis->setRange(lowest - 0.1, highest + 0.1);
    return axis;
}

QList<QPointF> inDecades(const ErrorCurve::Points& points) {
    QList<QPointF> plotted;
    for (const auto& [noise, rate] : points) {
        plotted.append({std::log10(noise), std::log10(rate)});
    }
    return plotted;
}

} // namespace

NoiseChart::NoiseChart(QWidget* parent)
    : LabChart(tr("The share of words that fail, against the noise"),
               makeDecadeAxis(tr("Chance that a bit flips"), -4, std::log10(1.0 * kMostFlips / kFlipScale)),
               makeDecadeAxis({}, kLowestRateExponent, 0), parent),
      level_(new QLineSeries) {
    addSeries(level_);
    for (std::size_t code = 0; code < kChannelCodeNames.size(); ++code) {
        addSeries(lines_.emplace_back(new QLineSeries));
        addSeries(dots_.emplace_back(new QScatterSeries));
    }
    connect(this, &ChartView::schemeChanged, this, &NoiseChart::colorSeries);
}

void NoiseChart::colorSeries() {
    level_->setPen(QPen(ink(Tone::Faint), 1));
    for (int code = 0; code < lines_.size(); ++code) {
        const bool isChosen = code == static_cast<int>(chosen_);
        lines_[code]->setPen(linePen(code, isChosen ? 3 : 1.3));
        dots_[code]->setColor(seriesColor(code));
        dots_[code]->setBorderColor(Qt::transparent);
        dots_[code]->setMarkerSize(isChosen ? 10 : 6);
    }
}

void NoiseChart::display(const std::vector<ErrorCurve>& curves, const ChannelSetup& setup) {
    chosen_ = setup.code;
    for (int code = 0; code < lines_.size(); ++code) {
        lines_[code]->replace(inDecades(curves.at(code).formula));
        dots_[code]->replace(inDecades(curves.at(code).simulated));
    }
    const double level = std::log10(setup.noise().flipChance);
    level_->replace(QList<QPointF>{{level, kLowestRateExponent}, {level, 0}});
    colorSeries();
}

} // namespace fivefold::ui
