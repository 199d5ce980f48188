#pragma once

#include "core/sim/classroom/bounds_lab.h"
#include "ui/classroom/lab/lab_chart.h"

class QLineSeries;
class QScatterSeries;
class QValueAxis;

namespace fivefold::ui {

/// The most data that each bound allows at each distance, and where the chosen code stands.
class BoundsChart : public LabChart {
    Q_OBJECT

public:
    explicit BoundsChart(QWidget* parent = nullptr);

    void display(const CodeSize& size, const std::vector<DataLimits>& limits);

private:
    void colorSeries();

    QList<QLineSeries*> lines_;
    QScatterSeries* code_;
};

} // namespace fivefold::ui
