#pragma once

#include "ui/widgets/chart_view.h"

class QDateTimeAxis;
class QValueAxis;

namespace fivefold::ui {

/// A few of a drive's SMART figures, over time.
class SmartChart : public ChartView {
    Q_OBJECT

public:
    struct Line {
        QString name;
        QList<QPointF> points; ///< By Unix milliseconds, oldest first.

        bool operator==(const Line&) const = default;
    };

    explicit SmartChart(const QString& name, QWidget* parent = nullptr);

    /// Lines without points are left out. Those with a name get a legend.
    void setLines(std::vector<Line> lines);
    [[nodiscard]] const std::vector<Line>& lines() const { return lines_; }

private:
    void fitAxes();
    void recolor();

    QDateTimeAxis* time_;
    QValueAxis* values_;
    std::vector<Line> lines_;
};

} // namespace fivefold::ui
