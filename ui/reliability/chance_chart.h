#pragma once

#include "core/sim/reliability/forecast.h"
#include "ui/widgets/chart_view.h"

class QCategoryAxis;
class QLineSeries;
class QValueAxis;

namespace fivefold::ui {

/// Each scheme has a dash pattern as well as a colour.
QPen penOf(int schemeIndex);

/// The chance of any loss or corruption over the years, for every scheme, in powers of ten.
class ChanceChart : public ChartView {
    Q_OBJECT

public:
    using Kind = Chances SchemeForecast::*;

    ChanceChart(const QString& name, Kind chances, QWidget* parent = nullptr);

    void display(const Forecast& forecast);

private:
    void colorLines();
    void fitAxes(double years, double lowestExponent);

    Kind chances_;
    QValueAxis* time_;
    QCategoryAxis* chance_;
    QList<QLineSeries*> lines_; ///< In the order of plannedSchemes().
};

} // namespace fivefold::ui
