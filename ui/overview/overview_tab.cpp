#include "ui/overview/overview_tab.h"

#include "core/codec/correction_rule.h"
#include "ui/actions/array_menus.h"
#include "ui/array/bay_looks.h"
#include "ui/overview/array_notes.h"
#include "ui/overview/damaged_files_card.h"
#include "ui/overview/filesystem_card.h"
#include "ui/overview/job_card.h"
#include "ui/overview/offset_map.h"
#include "ui/overview/throughput_card.h"
#include "ui/widgets/banner.h"
#include "ui/widgets/bay_view.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/protection_meter.h"
#include "ui/widgets/rate_chart.h"

namespace fivefold::ui {

OverviewTab::OverviewTab(ArrayActions& actions, QWidget* parent)
    : ArrayTab(actions, parent), banner_(new Banner), meter_(new ProtectionMeter),
      next_(makeButton({}, "next", ButtonKind::Primary)), bays_(new BayView), notes_(new ArrayNotes(actions)),
      job_(new JobCard(actions)), throughput_(new ThroughputCard),
      damageRate_(new RateChart(tr("Damaged blocks found, per second"), Tone::Warning)),
      damageCard_(new Card(damageRate_->accessibleName())),
      events_(new Table("recentEvents", tr("Recent events"), {tr("Time"), tr("Event")})) {
    banner_->addControl(meter_);
    banner_->addControl(next_);
    auto* bayCard = new Card;
    bayCard->body()->addWidget(bays_);
    column()->addWidget(banner_);
    column()->addWidget(damagedFiles_ = new DamagedFilesCard);
    column()->addWidget(filesystem_ = new FilesystemCard(actions));
    column()->addWidget(bayCard);
    column()->addWidget(notes_);
    column()->addWidget(job_, 1);
    column()->addLayout(makeFoot(), 1);

    connect(next_, &QPushButton::clicked, this,
            [this] { array().perform(headline_.next, std::vector(headline_.nextMembers)); });
    connect(bays_, &BayView::bayClicked, this,
            [this](int index) { emit memberChosen(bays_->bay(index)->look().role); });
    connect(bays_, &BayView::bayMenuWanted, this,
            [this](int index) { showMemberMenu(array(), index, bays_->bay(index)); });
    connect(job_->map(), &OffsetMap::damageChosen, this, &OverviewTab::damageChosen);
}

QLayout* OverviewTab::makeFoot() {
    damageCard_->body()->addWidget(damageRate_, 1);
    auto* eventCard = new Card(tr("Recent events"));
    events_->setHeaderHidden(true);
    events_->setEmptyText(tr("Nothing has happened yet."));
    eventCard->body()->addWidget(events_, 1);
    QHBoxLayout* row = makeRow({}, kCardSpacing);
    // The figures in a card's header change every second, and must not move the cards.
    throughput_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
    row->addLayout(makeColumn({damageCard_, throughput_}, kCardSpacing), 1);
    row->addWidget(eventCard, 1);
    return row;
}

void OverviewTab::focusBay(int index) {
    if (index < bays_->bayCount()) {
        bays_->bay(index)->setFocus();
    }
}

/// On a sound array this chart would be a flat line, so it takes room only while it has something to show.
void OverviewTab::displayDamageRate(const Snapshot& snapshot) {
    std::vector<double> damaged;
    damaged.reserve(snapshot.syndromes.seconds.size());
    for (const SyndromeSample& second : snapshot.syndromes.seconds) {
        damaged.push_back(static_cast<double>(second.corrected + second.uncorrectable));
    }
    damageRate_->setCounts(damaged);
    damageCard_->setHidden(std::ranges::none_of(damageRate_->points(), [](QPointF point) { return point.y() > 0; }));
}

void OverviewTab::display(const Snapshot& snapshot) {
    headline_ = snapshot.headline;
    QString detail = qt(headline_.detail);
    if (snapshot.array.isSandbox && headline_.severity == Severity::Good) {
        detail = tr("This is a sandbox. Click a drive to pull it or corrupt it, and watch what happens.");
    }
    banner_->setMessage(toneOf(headline_.severity), qt(headline_.title), detail);
    const CorrectionRule rule = snapshot.array.geometry.rule();
    meter_->setFaults(rule, snapshot.protection.lost, snapshot.protection.wrong);
    // Damage that could not be located is not counted, so the meter would show protection that is not there.
    meter_->setHidden(headline_.severity == Severity::Danger &&
                      rule.covers(snapshot.protection.lost, snapshot.protection.wrong));
    next_->setText(array().labelOf(headline_.next, headline_.nextMembers));
    // When all is well nothing needs doing, and the header has the scrub.
    next_->setHidden(next_->text().isEmpty() || headline_.severity == Severity::Good);
    damagedFiles_->display(snapshot);
    filesystem_->display(snapshot);
    bays_->setBays(bayLooksOf(snapshot));
    notes_->display(snapshot);
    job_->display(snapshot);

    throughput_->display(snapshot);
    displayDamageRate(snapshot);

    std::vector<TableRow> rows;
    rows.reserve(snapshot.recentEvents.size());
    for (const Event& event : snapshot.recentEvents) {
        // An alert repeats the event that caused it, and has a button of its own.
        if (event.kind != EventKind::Alert) {
            rows.push_back({QString::number(event.id), {clockCell(event.timeMs), eventCell(event)}});
        }
    }
    events_->setRows(std::move(rows));
}

} // namespace fivefold::ui
