#include "ui/overview/throughput_card.h"

#include "ui/array/wording.h"
#include "ui/widgets/throughput_chart.h"

namespace fivefold::ui {

ThroughputCard::ThroughputCard()
    : Card(tr("Throughput")), chart_(new ThroughputChart(tr("The volume's throughput"))),
      read_(new ElidedLabel({}, TextStyle::Small, Tone::Accent)),
      written_(new ElidedLabel({}, TextStyle::Small, Tone::Parity)) {
    setToolTip(plainToolTip(tr("What is read from the volume and written to it. Scrubs and rebuilds do not count.")));
    addToHeader(read_);
    addToHeader(written_);
    body()->addWidget(chart_, 1);
}

void ThroughputCard::display(const Snapshot& snapshot) {
    const Throughput rates = snapshot.throughput.value_or(Throughput());
    const auto latest = [](const std::vector<std::uint64_t>& seconds) {
        return seconds.empty() || seconds.back() == 0 ? QString("0") : rateText(static_cast<double>(seconds.back()));
    };
    chart_->setRates(rates.read, rates.written);
    chart_->setEmptyText(snapshot.throughput ? QString()
                                             : tr("An earlier release has the array open, and does not measure this"));
    read_->showText(snapshot.throughput ? tr("— read %1").arg(latest(rates.read)) : QString());
    written_->showText(snapshot.throughput ? tr("- - written %1").arg(latest(rates.written)) : QString());
}

} // namespace fivefold::ui
