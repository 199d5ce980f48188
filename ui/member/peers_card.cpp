#include "ui/member/peers_card.h"

#include "core/service/api/member_figures.h"
#include "ui/array/wording.h"
#include "ui/member/peer_bars.h"
#include "ui/widgets/controls.h"

#include <QGridLayout>

namespace fivefold::ui {
namespace {

QString peerFigureText(std::optional<double> value, Figure figure) {
    if (!value) {
        return "–";
    }
    if (!isLatency(figure)) {
        return *value < 1 ? PeersCard::tr("idle") : rateText(*value);
    }
    const double milliseconds = 1000 * *value;
    return milliseconds < 1 ? PeersCard::tr("%L1 µs").arg(1000 * milliseconds, 0, 'f', 0)
                            : PeersCard::tr("%L1 ms").arg(milliseconds, 0, 'f', milliseconds < 100 ? 1 : 0);
}

} // namespace

PeersCard::PeersCard() : Card(tr("Beside its peers"), tr("A bar for each member")) {
    const std::array patterns{tr("Reads: %1"), tr("Writes: %1"), tr("Read latency: %1"), tr("Write latency: %1")};
    auto* grid = new QGridLayout;
    grid->setHorizontalSpacing(14);
    grid->setVerticalSpacing(8);
    for (int index = 0; index < std::ssize(gauges_); ++index) {
        const Gauge gauge{patterns.at(index), new ElidedLabel({}, TextStyle::Strong),
                          new ElidedLabel({}, TextStyle::Small, Tone::Muted), new PeerBars};
        for (Label* label : {gauge.own, gauge.others}) {
            label->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
        }
        grid->addLayout(makeColumn({gauge.own, gauge.others, gauge.bars}, 1), index / 2, index % 2);
        gauges_.at(index) = gauge;
    }
    body()->addLayout(grid, 1);
}

void PeersCard::display(const Snapshot& snapshot, int index) {
    for (const Figure figure : {Figure::ReadRate, Figure::WriteRate, Figure::ReadLatency, Figure::WriteLatency}) {
        const Gauge& gauge = gauges_.at(static_cast<std::size_t>(figure));
        const std::vector<std::optional<double>> figures = figuresOf(snapshot, figure);
        gauge.own->setText(gauge.pattern.arg(peerFigureText(figures.at(index), figure)));
        gauge.own->setTone(isLatency(figure) && snapshot.array.members.at(index).isSlow ? Tone::Warning : Tone::Plain);
        gauge.others->setText(tr("Others' median: %1").arg(peerFigureText(medianOfOthers(figures, index), figure)));
        gauge.bars->setFigures(figures, index);
        gauge.bars->setAccessibleName(gauge.own->text());
    }
}

} // namespace fivefold::ui
