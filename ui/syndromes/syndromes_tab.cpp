#include "ui/syndromes/syndromes_tab.h"

#include "core/service/api/condition.h"
#include "ui/syndromes/decoding_card.h"
#include "ui/widgets/banner.h"
#include "ui/widgets/bar_chart.h"
#include "ui/widgets/rate_chart.h"

namespace fivefold::ui {
namespace {

TableCell findingOf(const Damage& damage) {
    if (damage.verdict == BlockVerdict::Suspects) {
        return {SyndromesTab::tr("Suspects: %1").arg(rolesText(damage.suspects)), Tone::Danger, Glyph::Triangle};
    }
    if (damage.verdict == BlockVerdict::Uncorrectable) {
        return {SyndromesTab::tr("Uncorrectable"), Tone::Danger, Glyph::Cross};
    }
    QStringList parts;
    if (!damage.wrong.empty()) {
        parts << SyndromesTab::tr("%1 wrong").arg(rolesText(damage.wrong));
    }
    if (!damage.unreadable.empty()) {
        parts << SyndromesTab::tr("%1 unreadable").arg(rolesText(damage.unreadable));
    }
    if (damage.isRepaired) {
        parts << SyndromesTab::tr("repaired");
    }
    return {parts.join(", "), Tone::Warning, damage.isRepaired ? Glyph::Tick : Glyph::Triangle};
}

QString witnessText(Witness witness) {
    const std::array words{QString("–"), SyndromesTab::tr("Checksum"), SyndromesTab::tr("Syndromes"),
                           SyndromesTab::tr("Both")};
    return words.at(static_cast<std::size_t>(witness));
}

QStringList damageColumnsOf(const Geometry& geometry) {
    QStringList titles{SyndromesTab::tr("Time"), SyndromesTab::tr("Blocks"), SyndromesTab::tr("Finding")};
    if (geometry.hasChecksums) {
        titles.insert(2, SyndromesTab::tr("Found by"));
    }
    return titles;
}

/// The members with the most bad blocks, worst first.
std::vector<Bar> worstMembersOf(const Snapshot& snapshot) {
    constexpr std::size_t kMostBlamed = 6;
    std::vector<Bar> bars;
    for (std::size_t index = 0; index < snapshot.members.size(); ++index) {
        const MemberView& view = snapshot.members[index];
        if (const std::uint64_t bad = view.wrongBlocks + view.unreadableBlocks; bad > 0) {
            bars.push_back({qt(snapshot.array.members.at(index).role.name()), static_cast<double>(bad)});
        }
    }
    std::ranges::stable_sort(bars, std::greater(), &Bar::count);
    bars.resize(std::min(bars.size(), kMostBlamed));
    return bars;
}

} // namespace

SyndromesTab::SyndromesTab(ArrayActions& actions, QWidget* parent)
    : ArrayTab(actions, parent), suspects_(new Banner(TextStyle::Strong)),
      review_(makeButton(actions.labelOf(Action::RepairSuspects), "review", ButtonKind::Primary)),
      checks_(new BarChart(tr("Checks that fired"), Tone::Parity)),
      blame_(new BarChart(tr("Bad blocks by member"), Tone::Warning)),
      kinds_(new BarChart(tr("Damage by kind"), Tone::Accent)),
      damage_(new Table("damage", tr("Damaged blocks"), damageColumnsOf(actions.snapshot()->array.geometry))),
      decoding_(new DecodingCard) {
    if (actions.snapshot()->array.geometry.hasChecksums) {
        witnesses_ = new BarChart(tr("Damage by witness"), Tone::Accent);
    }
    suspects_->addControl(review_);
    blame_->setObjectName("blame");
    damage_->setEmptyText(tr("None since the array was opened."));
    auto* damageCard = new Card(tr("Damaged blocks"), tr("Newest first"));
    damageCard->body()->addWidget(damage_, 1);
    QHBoxLayout* foot = makeRow({}, kCardSpacing);
    foot->addWidget(damageCard, witnesses_ != nullptr ? 4 : 3);
    foot->addWidget(decoding_, 3);

    column()->addWidget(suspects_);
    column()->addLayout(makeRates(), 4);
    column()->addLayout(makeBreakdowns(), 4);
    column()->addLayout(foot, 8);
    decoding_->showHint(
        witnesses_ != nullptr
            ? tr("Two witnesses watch this array. Every read checks the data against its checksums. A scrub also "
                 "checks the syndromes, five sums that are zero while the members agree, and so finds wrong parity "
                 "too. Pick a damaged block to see what each saw.")
            : tr("A syndrome is five sums, s₁ to s₅, that are zero while the members agree. When they are "
                 "not, their values name the members at fault. Pick a damaged block to see how."));
    connect(review_, &QPushButton::clicked, this, [this] { array().perform(Action::RepairSuspects); });
    connect(damage_, &Table::selectedKeyChanged, this, &SyndromesTab::explainSelection);
}

QLayout* SyndromesTab::makeRates() {
    const std::array titles{tr("Clean"), tr("Corrected"), tr("Uncorrectable")};
    constexpr std::array kTones{Tone::Good, Tone::Warning, Tone::Danger};
    QHBoxLayout* row = makeRow({}, kCardSpacing);
    for (std::size_t index = 0; index < rates_.size(); ++index) {
        auto* chart = new RateChart(tr("%1 blocks per second").arg(titles.at(index)), kTones.at(index));
        auto* card = new Card(titles.at(index));
        card->setToolTip(chart->accessibleName());
        card->body()->addWidget(chart, 1);
        row->addWidget(card, 1);
        rates_.at(index) = {card, chart};
    }
    return row;
}

std::vector<BarChart*> SyndromesTab::breakdowns() const {
    std::vector charts{checks_, blame_, kinds_, witnesses_};
    std::erase(charts, nullptr);
    return charts;
}

QLayout* SyndromesTab::makeBreakdowns() {
    QHBoxLayout* row = makeRow({}, kCardSpacing);
    for (BarChart* chart : breakdowns()) {
        auto* card = new Card(chart->accessibleName());
        card->body()->addWidget(chart, 1);
        // Four titles fit a narrow window only if the width is shared out by their lengths.
        const int wanted = fontMetrics().horizontalAdvance(chart->accessibleName()) + 60;
        row->addWidget(card, witnesses_ != nullptr ? wanted : 1);
    }
    return row;
}

void SyndromesTab::display(const Snapshot& snapshot) {
    const QString suspects = suspectsText(snapshot.syndromes);
    suspects_->setHidden(suspects.isEmpty());
    suspects_->setMessage(Tone::Danger, tr("Some blocks cannot be read."), suspects);
    review_->setEnabled(allows(snapshot.allowed, Action::RepairSuspects));
    displayRates(snapshot);
    displayBreakdowns(snapshot);
    displayDamage(snapshot);
}

void SyndromesTab::displayRates(const Snapshot& snapshot) {
    constexpr std::array kFields{&SyndromeSample::clean, &SyndromeSample::corrected, &SyndromeSample::uncorrectable};
    const BlockCounters& blocks = snapshot.array.blocks;
    const std::array totals{blocks.clean, blocks.corrected, blocks.uncorrectable};
    for (std::size_t index = 0; index < rates_.size(); ++index) {
        std::vector<double> counts;
        counts.reserve(snapshot.syndromes.seconds.size());
        for (const SyndromeSample& second : snapshot.syndromes.seconds) {
            counts.push_back(static_cast<double>(second.*kFields.at(index)));
        }
        rates_.at(index).chart->setCounts(counts);
        rates_.at(index).card->setNote(blocksText(totals.at(index)));
    }
}

void SyndromesTab::displayBreakdowns(const Snapshot& snapshot) {
    const SyndromeView& seen = snapshot.syndromes;
    std::vector<Bar> checks;
    checks.reserve(seen.fired.size());
    for (const std::uint64_t count : seen.fired) {
        checks.push_back({QString("s") + QChar(u'₁' + static_cast<int>(checks.size())), static_cast<double>(count)});
    }
    checks_->setBars(checks);
    blame_->setBars(worstMembersOf(snapshot));
    kinds_->setBars({{tr("Data"), static_cast<double>(seen.dataOnlyBlocks)},
                     {tr("Parity"), static_cast<double>(seen.parityOnlyBlocks)},
                     {tr("Both"), static_cast<double>(seen.mixedBlocks)}});
    if (witnesses_ != nullptr) {
        witnesses_->setBars({{witnessText(Witness::Checksum), static_cast<double>(seen.blocksFoundByChecksums)},
                             {witnessText(Witness::Syndromes), static_cast<double>(seen.blocksFoundBySyndromes)}});
    }
    for (BarChart* chart : breakdowns()) {
        const bool isEmpty = std::ranges::all_of(chart->bars(), [](const Bar& bar) { return bar.count == 0; });
        chart->setEmptyText(isEmpty ? tr("None so far") : QString());
    }
}

void SyndromesTab::displayDamage(const Snapshot& snapshot) {
    records_ = snapshot.syndromes.recent;
    geometry_ = snapshot.array.geometry;
    std::vector<TableRow> rows;
    for (const DamageRecord& record : records_) {
        const Range blocks = record.damage.blocks;
        const QString place =
            blocks.size() > 1 ? tr("%L1–%L2").arg(blocks.begin).arg(blocks.end - 1) : QString("%L1").arg(blocks.begin);
        TableRow row{QString::number(record.id), {{clockText(record.timeMs), Tone::Muted}, {place}}};
        if (witnesses_ != nullptr) {
            row.cells.push_back({witnessText(witnessOf(record.damage))});
        }
        row.cells.push_back(findingOf(record.damage));
        rows.push_back(std::move(row));
    }
    damage_->setRows(std::move(rows));
}

void SyndromesTab::explainSelection() {
    // The explanation stays when its row leaves the list, so that fresh damage does not snatch it from the reader.
    const QString key = damage_->selectedKey();
    const auto record = std::ranges::find(records_, key.toLongLong(), &DamageRecord::id);
    if (!key.isEmpty() && key != explainedKey_ && record != records_.end()) {
        explainedKey_ = key;
        decoding_->explain(record->damage, geometry_);
    }
}

void SyndromesTab::selectDamage(Role member, Range stripes) {
    damage_->setFocus();
    const DamageRecord* best = nullptr;
    for (const DamageRecord& record : records_) {
        if (geometry_.blocksOf(stripes).within(record.damage.blocks).empty()) {
            continue;
        }
        const bool isBlamed =
            std::ranges::count(record.damage.wrong, member) + std::ranges::count(record.damage.unreadable, member) > 0;
        best = best == nullptr || isBlamed ? &record : best;
        if (isBlamed) {
            break;
        }
    }
    if (best != nullptr) {
        damage_->selectKey(QString::number(best->id));
        return;
    }
    damage_->clearSelection();
    explainedKey_.clear();
    decoding_->showHint(
        tr("Only the latest %n finding(s) keep their syndrome, and that one is older. History still lists it.", nullptr,
           SyndromeView::kMaxRecent));
}

} // namespace fivefold::ui
