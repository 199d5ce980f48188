#pragma once

#include "core/sim/classroom/channel_lab.h"
#include "ui/classroom/lab/lab_chart.h"

class QLineSeries;
class QScatterSeries;

namespace fivefold::ui {

/// Failed words against noise, for every code: the formula as a line, and the simulation as dots.
class NoiseChart : public LabChart {
    Q_OBJECT

public:
    explicit NoiseChart(QWidget* parent = nullptr);

    void display(const std::vector<ErrorCurve>& curves, const ChannelSetup& setup);

private:
    void colorSeries();

    ChannelCode chosen_ = ChannelCode::None;
    QList<QLineSeries*> lines_; ///< In the order of ChannelCode, as are the dots.
    QList<QScatterSeries*> dots_;
    QLineSeries* level_; ///< Marks the noise that the pictures went through.
};

} // namespace fivefold::ui
