#include "ui/reliability/reliability_page.h"

#include "core/service/client/background.h"
#include "ui/language/text.h"
#include "ui/reliability/chance_chart.h"
#include "ui/reliability/forecast_table.h"
#include "ui/reliability/inputs_card.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/toast.h"
#include "ui/widgets/view_export.h"

#include <QMenu>

namespace fivefold::ui {
namespace {

constexpr int kChartPoints = 60;

Card* makeNotesCard(const QString& title, const std::vector<Message>& notes) {
    auto* card = new Card(title);
    for (const Message& note : notes) {
        card->body()->addWidget(makeParagraph(qt(note), Tone::Muted));
    }
    card->body()->addStretch();
    return card;
}

} // namespace

ReliabilityPage::ReliabilityPage(QWidget* parent)
    : QWidget(parent), header_(new PageHeader(tr("Reliability"), tr("How likely am I to lose data?"))),
      answer_(new Banner(TextStyle::Heading)), toast_(new Toast(this)), inputs_(new InputsCard),
      overall_(new ChanceChart(tr("Chance of loss or corruption"), &SchemeForecast::overall)),
      independent_(new ChanceChart(tr("From independent faults alone"), &SchemeForecast::independent)),
      table_(new ForecastTable) {
    QPushButton* start = makeMenuButton(tr("Start from"), "startFrom", [this](QMenu* menu) { fillStartMenu(menu); });
    QPushButton* exportButton = makeButton(tr("Export a picture…"), "export");
    header_->addControl(start);
    header_->addControl(exportButton);
    answer_->setAccessibleName(tr("Answer"));

    QVBoxLayout* cards = makeColumn({inputs_, answer_}, kCardSpacing);
    cards->addLayout(makeCharts(), 1);
    cards->addWidget(table_);
    QHBoxLayout* notes = makeRow({}, kCardSpacing);
    notes->addWidget(makeNotesCard(tr("What the model assumes"), reliabilityAssumptions()), 3);
    notes->addWidget(makeNotesCard(tr("Where the defaults come from"), reliabilitySources()), 2);
    cards->addLayout(notes);
    QScrollArea* scrolled = makeScrolled(cards);
    scrolled->setFocusPolicy(Qt::TabFocus);
    scrolled->setAccessibleName(tr("The forecast"));
    QVBoxLayout* column = makeColumn({header_, scrolled}, kCardSpacing);
    column->setContentsMargins(kPageMargin, 16, kPageMargin, 16);
    setLayout(column);

    connect(inputs_, &InputsCard::edited, this, &ReliabilityPage::recalculate);

    connect(exportButton, &QPushButton::clicked, this,
            [this, scrolled] { exportPicture(scrolled->widget(), "reliability", toast_); });
    recalculate();
}

QLayout* ReliabilityPage::makeCharts() {
    QHBoxLayout* row = makeRow({}, kCardSpacing);
    for (ChanceChart* chart : {overall_, independent_}) {
        auto* card = new Card(chart->accessibleName());
        card->body()->addWidget(chart, 1);
        row->addWidget(card, 1);
    }
    return row;
}

void ReliabilityPage::fillStartMenu(QMenu* menu) {
    for (const ArrayShape& array : arraySource_ ? arraySource_() : QList<ArrayShape>()) {
        menu->addAction(withoutMnemonic(tr("The array %1").arg(array.name)), this, [this, array] {
            ReliabilityInputs inputs = inputs_->inputs();
            inputs.dataCount = array.dataCount;
            inputs.driveBytes = static_cast<double>(array.memberBytes);
            inputs_->setInputs(inputs);
            recalculate();
        });
    }
    menu->addAction(tr("The defaults"), this, [this] {
        inputs_->setInputs({});
        recalculate();
    });
}

void ReliabilityPage::recalculate() {
    const ReliabilityInputs inputs = inputs_->inputs();
    request_.next();
    runInBackground(
        this, [inputs] { return forecast(inputs, std::max(1, kChartPoints / inputs.years)); },
        request_.guard([this, inputs](const auto& result) { display(result, inputs.years); }));
}

void ReliabilityPage::display(const std::expected<Forecast, InputError>& result, int years) {
    if (!result) {
        answer_->setMessage(Tone::Danger, tr("There is no forecast"), qt(result.error().message));
        return;
    }
    const auto chanceOf = [&](std::string_view key, ChanceChart::Kind kind = &SchemeForecast::overall) {
        return qt(formatChance((result->of(key).*kind).lossOrCorruption.back()));
    };
    const QString span = tr("%n year(s)", nullptr, years);
    answer_->setMessage(
        Tone::Accent,
        tr("With Fivefold, the chance of any loss or corruption within %1 is %2").arg(span, chanceOf("fivefold")),
        tr("With checksums: %1. Reed-Solomon: %2. RAID-Z3: %3. RAID 6: %4. Without shelves and batches, whose "
           "default rates are only examples, Fivefold's is %5. None of this is a reason to skip a backup.")
            .arg(chanceOf("fivefold_checksums"), chanceOf("reed_solomon"), chanceOf("raidz3"), chanceOf("raid6"),
                 chanceOf("fivefold", &SchemeForecast::independent)));
    overall_->display(*result);
    independent_->display(*result);
    table_->display(*result);
}

} // namespace fivefold::ui
