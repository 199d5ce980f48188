#pragma once

#include "ui/widgets/chart_view.h"

class QXYSeries;

namespace fivefold::ui {

/// Each of a chart's lines has a dash pattern as well as a colour.
QPen linePen(int index, double width = 2);

/// A chart whose type follows that of its widget, as it must in a lecture.
class LabChart : public ChartView {
    Q_OBJECT

protected:
    LabChart(const QString& name, QAbstractAxis* across, QAbstractAxis* up, QWidget* parent);

    /// The chart then owns it.
    void addSeries(QXYSeries* series);
    void changeEvent(QEvent* event) override;
};

} // namespace fivefold::ui
