#include "ui/history/history_rows.h"

#include "ui/array/wording.h"
#include "ui/history/error_chart.h"

namespace fivefold::ui {
namespace {

Table* makeHistoryTable(const char* name, const QString& title, const QStringList& headers, const QString& emptyText) {
    auto* table = new Table(name, title, headers);
    table->setEmptyText(emptyText);
    return table;
}

TableCell countCell(std::optional<std::uint64_t> count, Tone ifAny = Tone::Plain) {
    return count ? TableCell{QString("%L1").arg(*count), *count > 0 ? ifAny : Tone::Muted, Glyph::None,
                             static_cast<double>(*count)}
                 : TableCell{"–", Tone::Muted};
}

TableCell timeCell(std::int64_t timeMs) {
    return {dateText(timeMs), Tone::Muted, Glyph::None, static_cast<double>(timeMs)};
}

TableCell tookCell(const Run& run) {
    const double seconds = static_cast<double>(run.endedMs - run.startedMs) / 1000;
    return run.endedMs > 0 ? TableCell{.text = qt(Message::duration(seconds)), .value = seconds} : TableCell();
}

/// For records that have no id, and come oldest first.
std::vector<TableRow> newestFirst(std::vector<TableRow> rows) {
    for (std::size_t index = 0; index < rows.size(); ++index) {
        rows[index].key = QString::number(index);
    }
    std::ranges::reverse(rows);
    return rows;
}

} // namespace

Table* makeEventTable() {
    return makeHistoryTable("events", Table::tr("Events"),
                            {Table::tr("Time"), Table::tr("Kind"), Table::tr("Member"), Table::tr("Event")},
                            Table::tr("No event matches."));
}

std::vector<TableRow> eventRows(const std::vector<Event>& events) {
    std::vector<TableRow> rows;
    rows.reserve(events.size());
    for (const Event& event : events) {
        rows.push_back({QString::number(event.id),
                        {timeCell(event.timeMs),
                         {eventKindText(event.kind), Tone::Muted},
                         {event.member ? qt(event.member->name()) : QString()},
                         eventCell(event)}});
    }
    return rows;
}

Table* makeRunTable() {
    return makeHistoryTable("runs", Table::tr("Runs"),
                            {Table::tr("Started"), Table::tr("Work"), Table::tr("Outcome"), Table::tr("Took"),
                             Table::tr("Blocks checked"), Table::tr("Repaired"), Table::tr("Uncorrectable")},
                            Table::tr("No scrub or rebuild ran in this time."));
}

std::vector<TableRow> runRows(const Trends& trends) {
    std::vector<TableRow> rows;
    rows.reserve(trends.runs.size());
    for (const Run& run : trends.runs) {
        rows.push_back({.cells = {timeCell(run.startedMs),
                                  {jobText(run.kind)},
                                  {jobStateText(run.state), run.state == JobState::Failed ? Tone::Danger : Tone::Plain},
                                  tookCell(run),
                                  countCell(run.blocksChecked),
                                  countCell(run.blocksRepaired, Tone::Warning),
                                  countCell(run.blocksUncorrectable, Tone::Danger)}});
    }
    return newestFirst(std::move(rows));
}

Table* makeCorrectionTable() {
    return makeHistoryTable("corrections", Table::tr("Corrections"),
                            {Table::tr("Time"), Table::tr("Member"), Table::tr("Offset, in bytes"), Table::tr("Span"),
                             Table::tr("Bad blocks"), Table::tr("Finding")},
                            Table::tr("Nothing needed correcting in this time."));
}

std::vector<TableRow> correctionRows(const Trends& trends) {
    std::vector<TableRow> rows;
    for (const Correction& found : trends.corrections) {
        const QString fault = found.wasUnreadable ? Table::tr("Unreadable") : Table::tr("Wrong");
        const TableCell finding = found.isRepaired
                                      ? TableCell{Table::tr("%1, repaired").arg(fault), Tone::Good, Glyph::Tick}
                                      : TableCell{fault, Tone::Warning, Glyph::Triangle};
        rows.push_back({.cells = {timeCell(found.timeMs),
                                  {qt(found.member.name())},
                                  countCell(found.offset),
                                  sizeCell(found.length),
                                  countCell(found.blocks),
                                  finding}});
    }
    return newestFirst(std::move(rows));
}

Table* makeSmartTable() {
    return makeHistoryTable("smart", Table::tr("SMART readings"),
                            {Table::tr("Time"), Table::tr("Member"), Table::tr("Verdict"), Table::tr("Temperature"),
                             Table::tr("Reallocated"), Table::tr("Pending"), Table::tr("Drive")},
                            Table::tr("No readings. Only real drives report SMART."));
}

std::vector<TableRow> smartRows(const Trends& trends) {
    std::vector<TableRow> rows;
    for (const SmartRecord& record : trends.smart) {
        const SmartReading& smart = record.reading;
        rows.push_back({.cells = {timeCell(record.timeMs),
                                  {qt(record.member.name())},
                                  smartCell(smart),
                                  {.text = temperatureText(smart), .value = smart.temperatureCelsius},
                                  countCell(smart.reallocatedSectors, Tone::Warning),
                                  countCell(smart.pendingSectors, Tone::Warning),
                                  {qt(smart.model + ' ' + smart.serial)}}});
    }
    return newestFirst(std::move(rows));
}

Table* makeMemberTable() {
    return makeHistoryTable("members", Table::tr("By member"),
                            {Table::tr("Member"), Table::tr("Bad blocks"), Table::tr("SMART")},
                            Table::tr("No member has a fault on record."));
}

std::vector<TableRow> memberRows(const Trends& trends) {
    std::map<Role, std::optional<SmartReading>> latest;
    for (const SmartRecord& record : trends.smart) {
        latest[record.member] = record.reading;
    }
    auto totals = errorTotalsOf(trends);
    for (const auto& [member, reading] : latest) {
        if (std::ranges::count(totals, member, &std::pair<Role, std::uint64_t>::first) == 0) {
            totals.emplace_back(member, 0);
        }
    }
    std::vector<TableRow> rows;
    rows.reserve(totals.size());
    for (const auto& [member, total] : totals) {
        rows.push_back(
            {qt(member.name()), {{qt(member.name())}, countCell(total, Tone::Warning), smartCell(latest[member])}});
    }
    return rows;
}

} // namespace fivefold::ui
