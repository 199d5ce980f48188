#include "ui/reliability/forecast_table.h"

#include "ui/language/text.h"
#include "ui/reliability/chance_chart.h"
#include "ui/widgets/controls.h"

#include <QPainter>

namespace fivefold::ui {
namespace {

class LineSample : public QWidget {
public:
    explicit LineSample(Scheme scheme) : scheme_(scheme) { setFixedSize(30, 12); }

protected:
    void paintEvent(QPaintEvent* /*event*/) override {
        QPainter painter(this);
        painter.setRenderHint(QPainter::Antialiasing);
        painter.setPen(penOf(scheme_));
        painter.drawLine(2, height() / 2, width() - 2, height() / 2);
    }

private:
    Scheme scheme_;
};

} // namespace

ForecastTable::ForecastTable(QWidget* parent) : Card({}, {}, parent) {
    const QStringList headings{tr("Drives"), tr("Usable"), tr("Any data lost"), tr("Whole array lost"),
                               tr("Silent corruption")};
    auto* grid = new QGridLayout;
    grid->setVerticalSpacing(6);
    for (int column = 0; column < headings.size(); ++column) {
        grid->addWidget(new Label(headings[column], TextStyle::Body, Tone::Muted), 0, column + 1, Qt::AlignRight);
    }
    for (int row = 0; row <= static_cast<int>(Scheme::Fivefold); ++row) {
        const auto scheme = static_cast<Scheme>(row);
        const TextStyle style = scheme == Scheme::Fivefold ? TextStyle::Strong : TextStyle::Body;
        const QString name = qt(nameOf(scheme));
        grid->addLayout(makeRow({new LineSample(scheme), new Label(name, style)}), row + 1, 0);
        QList<Label*>& cells = cells_.emplace_back();
        for (int column = 0; column < headings.size(); ++column) {
            Label* cell = cells.emplace_back(new Label({}, style));
            cell->setObjectName(name + ": " + headings[column]);
            cell->setAccessibleDescription(cell->objectName());
            grid->addWidget(cell, row + 1, column + 1, Qt::AlignRight);
        }
    }
    body()->addLayout(grid);
}

void ForecastTable::display(const Forecast& forecast) {
    for (const SchemeForecast& scheme : forecast.schemes) {
        const std::array texts{Message::compose("{}", scheme.driveCount), formatUsable(scheme),
                               formatChance(scheme.loss.back()), formatChance(scheme.arrayLoss.back()),
                               formatChance(scheme.corruption.back())};
        for (int column = 0; Label * cell : std::as_const(cells_[static_cast<int>(scheme.scheme)])) {
            cell->setText(qt(texts.at(column++)));
        }
    }
}

} // namespace fivefold::ui
