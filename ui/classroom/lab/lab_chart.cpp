#include "ui/classroom/lab/lab_chart.h"

#include "ui/widgets/step_list.h"

#include <QXYSeries>

namespace fivefold::ui {

QPen linePen(int index, double width) {
    const std::array<QList<qreal>, 7> dashes{
        {{}, {4, 2}, {0.1, 2}, {4, 2, 0.1, 2}, {1.5, 2.5}, {8, 2}, {4, 2, 0.1, 2, 0.1, 2}}};
    QPen pen(seriesColor(index), width, Qt::SolidLine, Qt::RoundCap);
    if (index > 0) {
        pen.setDashPattern(dashes.at(index));
    }
    return pen;
}

LabChart::LabChart(const QString& name, QAbstractAxis* across, QAbstractAxis* up, QWidget* parent)
    : ChartView(name, parent) {
    setMinimumHeight(170);
    chart()->setMargins({0, 8, 12, 0});
    addAxis(across, Qt::AlignBottom);
    addAxis(up, Qt::AlignLeft);
}

void LabChart::addSeries(QXYSeries* series) {
    chart()->addSeries(series);
    for (QAbstractAxis* axis : chart()->axes()) {
        series->attachAxis(axis);
    }
}

void LabChart::changeEvent(QEvent* event) {
    ChartView::changeEvent(event);
    if (event->type() == QEvent::FontChange || event->type() == QEvent::StyleChange) {
        const QFont small = themeFont(TextStyle::Small, fontScale(this));
        chart()->legend()->setFont(small);
        for (QAbstractAxis* axis : chart()->axes()) {
            axis->setLabelsFont(small);
            axis->setTitleFont(small);
        }
    }
}

} // namespace fivefold::ui
