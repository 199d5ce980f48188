#pragma once

#include "ui/widgets/chart_view.h"

#include <span>

class QCategoryAxis;
class QLineSeries;

namespace fivefold::ui {

/// The bytes that were read and written in each of the last sixty seconds.
class ThroughputChart : public ChartView {
    Q_OBJECT

public:
    static constexpr int kSeconds = 60;

    explicit ThroughputChart(const QString& name, QWidget* parent = nullptr);

    /// Oldest first. Any before the last minute are dropped.
    void setRates(std::span<const std::uint64_t> read, std::span<const std::uint64_t> written);
    [[nodiscard]] QList<QPointF> readPoints() const;
    [[nodiscard]] QList<QPointF> writtenPoints() const;

private:
    void recolor();
    void fitAxis(double peak);

    QLineSeries* read_;
    QLineSeries* written_;
    QCategoryAxis* rates_;
};

} // namespace fivefold::ui
