#pragma once

#include "core/sim/reliability/forecast.h"
#include "ui/widgets/latest_request.h"

#include <QWidget>

class QMenu;

namespace fivefold::ui {

class Banner;
class ChanceChart;
class ForecastTable;
class InputsCard;
class PageHeader;
class Toast;

/// How likely data is to be lost or corrupted over the years, beside other schemes.
class ReliabilityPage : public QWidget {
    Q_OBJECT

public:
    /// A real array to start from.
    struct ArrayShape {
        QString name;
        int dataCount = 0;
        std::uint64_t memberBytes = 0;
    };

    explicit ReliabilityPage(QWidget* parent = nullptr);

    /// The page asks for the arrays each time that it is about to offer them.
    void setArraySource(std::function<QList<ArrayShape>()> source) { arraySource_ = std::move(source); }

private:
    QLayout* makeCharts();
    void fillStartMenu(QMenu* menu);
    void recalculate();
    void display(const std::expected<Forecast, InputError>& result, int years);

    std::function<QList<ArrayShape>()> arraySource_;
    PageHeader* header_;
    Banner* answer_;
    Toast* toast_;
    InputsCard* inputs_;
    ChanceChart* overall_;
    ChanceChart* independent_;
    ForecastTable* table_;
    LatestRequest request_;
};

} // namespace fivefold::ui
