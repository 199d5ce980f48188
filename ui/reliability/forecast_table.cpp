#include "ui/reliability/forecast_table.h"

#include "ui/language/text.h"
#include "ui/reliability/chance_chart.h"
#include "ui/widgets/controls.h"

#include <QPainter>

namespace fivefold::ui {
namespace {

class LineSample : public QWidget {
public:
    explicit LineSample(int scheme) : scheme_(scheme) { setFixedSize(30, 12); }

protected:
    void paintEvent(QPaintEvent* /*event*/) override {
        QPainter painter(this);
        painter.setRenderHint(QPainter::Antialiasing);
        painter.setPen(penOf(scheme_));
        painter.drawLine(2, height() / 2, width() - 2, height() / 2);
    }

private:
    int scheme_;
};

} // namespace

ForecastTable::ForecastTable(QWidget* parent) : Card({}, {}, parent) {
    const QStringList headings{tr("Usable"), tr("Loss or corruption"), tr("Any data lost"), tr("Whole array lost"),
                               tr("Corruption")};
    auto* grid = new QGridLayout;
    grid->setVerticalSpacing(6);
    for (int column = 0; column < headings.size(); ++column) {
        Label* heading = makeParagraph(headings[column], Tone::Muted);
        heading->setAlignment(Qt::AlignRight | Qt::AlignBottom);
        grid->addWidget(heading, 0, column + 1);
        grid->setColumnStretch(column + 1, 1);
    }
    const std::vector<PlannedScheme> schemes = plannedSchemes();
    for (int row = 0; row < std::ssize(schemes); ++row) {
        const PlannedScheme& scheme = schemes[row];
        const TextStyle style = scheme.isOurs() ? TextStyle::Strong : TextStyle::Body;
        const QString name = qt(scheme.name);
        grid->addLayout(makeRow({new LineSample(row), new Label(name, style), nullptr}), row + 1, 0);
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
    for (int row = 0; const SchemeForecast& scheme : forecast.schemes) {
        const Chances& chances = scheme.overall;
        const std::array texts{formatUsable(scheme), formatChance(chances.lossOrCorruption.back()),
                               formatChance(chances.loss.back()), formatChance(chances.arrayLoss.back()),
                               formatChance(chances.corruption.back())};
        cells_[row].first()->setToolTip(tr("Drives in all: %1").arg(scheme.driveCount));
        for (int column = 0; Label * cell : std::as_const(cells_[row++])) {
            cell->setText(qt(texts.at(column++)));
        }
    }
}

} // namespace fivefold::ui
