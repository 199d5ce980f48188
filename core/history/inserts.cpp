#include "core/history/tables.h"

#include <algorithm>

namespace fivefold::tables {
namespace {

constexpr std::int64_t kMinuteMs = 60'000;
constexpr std::int64_t kHourMs = 60 * kMinuteMs;
constexpr std::int64_t kDayMs = 24 * kHourMs;
constexpr int kMostRangesPerMinute = 16;

/// Rows before this time are `age` units old by the clock, and also lie before the latest `age` units that have rows.
/// The second test does not trust the clock.
std::int64_t horizonOf(Database& database, const QString& table, std::int64_t atMs, int age, std::int64_t unitMs) {
    const QVariant start =
        database.value(QString("SELECT DISTINCT time / %1 * %1 FROM %2 ORDER BY 1 DESC LIMIT 1 OFFSET %3")
                           .arg(unitMs)
                           .arg(table)
                           .arg(age));
    return std::min<std::int64_t>(atMs - age * unitMs, start.toLongLong());
}

/// Replaces the rows older than `beforeMs` with one for each bucket and `keys`.
void sumInto(Database& database, const QString& table, const QString& columns, const QString& sums, const QString& keys,
             std::int64_t beforeMs, std::int64_t bucketMs) {
    const QVariant last = database.value("SELECT max(rowid) FROM " + table);
    const QString old = QString("FROM %1 WHERE time < %2").arg(table).arg(beforeMs / bucketMs * bucketMs);
    const QString bucket = QString("time / %1 * %1").arg(bucketMs);
    if (database.value(QString("SELECT count(*) %1 AND time != %2").arg(old, bucket)).toInt() == 0) {
        return;
    }
    database.transact([&] {
        const QString sum = QString("INSERT INTO %1 (time, %2) SELECT %3, %4 %5 GROUP BY %3%6")
                                .arg(table, columns, bucket, sums, old, keys);
        if (database.run(sum).isActive()) {
            database.run(QString("DELETE %1 AND rowid <= ?").arg(old), {last});
        }
    });
}

} // namespace

void insert(Database& database, const Event& event) {
    // Its id may have been given out while the file could not be read.
    database.run("INSERT INTO events VALUES (max(?, (SELECT coalesce(max(id), 0) + 1 FROM events)), ?, ?, ?, ?, ?)",
                 cells(event.id, event.timeMs, nameOf(event.kind), static_cast<int>(event.severity), event.member,
                       event.message.english()));
    // Made on demand, and optional, so that the file stays at version 1 and every release can still use it.
    database.run("CREATE TABLE IF NOT EXISTS event_patterns (id INTEGER PRIMARY KEY, pattern BLOB NOT NULL)");
    database.run("INSERT OR REPLACE INTO event_patterns SELECT max(id), ? FROM events",
                 {QByteArray::fromStdString(event.message.serialize())});
}

/// Joins the member's latest row where the two touch, or where this minute has rows enough.
void insert(Database& database, const Correction& correction) {
    const std::uint64_t past = correction.offset + correction.length;
    QSqlQuery latest = database.run("SELECT max(id), count(*), past FROM corrections WHERE time > ? AND time < ? AND "
                                    "member = ? AND unreadable = ? AND "
                                    "repaired = ?",
                                    cells(correction.timeMs - kMinuteMs, correction.timeMs + kMinuteMs,
                                          correction.member, correction.wasUnreadable, correction.isRepaired));
    const int rows = latest.next() ? latest.value(1).toInt() : 0;
    if (rows >= kMostRangesPerMinute || (rows > 0 && latest.value(2).toULongLong() == correction.offset)) {
        database.run(
            "UPDATE corrections SET first = min(first, ?), past = max(past, ?), blocks = blocks + ? WHERE id = ?",
            cells(correction.offset, past, correction.blocks, latest.value(0).toLongLong()));
        return;
    }
    database.run("INSERT INTO corrections VALUES (NULL, ?, ?, ?, ?, ?, ?, ?)",
                 cells(correction.timeMs, correction.member, correction.offset, past, correction.blocks,
                       correction.wasUnreadable, correction.isRepaired));
}

void insert(Database& database, const SyndromeSample& sample) {
    database.run("INSERT INTO samples VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)",
                 cells(sample.timeMs, sample.clean, sample.corrected, sample.uncorrectable, sample.fired[0],
                       sample.fired[1], sample.fired[2], sample.fired[3], sample.fired[4]));
}

void insert(Database& database, const SmartRecord& record) {
    const SmartReading& reading = record.reading;
    database.run("INSERT INTO smart VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
                 cells(record.timeMs, record.member, nameOf(reading.verdict), reading.model, reading.serial,
                       reading.temperatureCelsius, reading.reallocatedSectors, reading.pendingSectors,
                       reading.mediaErrors, reading.powerOnHours));
}

void insert(Database& database, const Run& run) {
    database.run("INSERT OR REPLACE INTO runs VALUES (?, ?, ?, ?, ?, ?, ?, ?)",
                 cells(run.id, nameOf(run.kind), nameOf(run.state), run.startedMs, run.endedMs, run.blocksChecked,
                       run.blocksRepaired, run.blocksUncorrectable));
}

void thin(Database& database, std::int64_t atMs) {
    for (const auto& [age, bucketMs] : {std::pair{24, kHourMs}, std::pair{30, kDayMs}}) {
        sumInto(database, "samples", "clean, corrected, uncorrectable, s1, s2, s3, s4, s5",
                "sum(clean), sum(corrected), sum(uncorrectable), sum(s1), sum(s2), sum(s3), sum(s4), sum(s5)", "",
                horizonOf(database, "samples", atMs, age, bucketMs), bucketMs);
    }
    sumInto(database, "corrections", "member, first, past, blocks, unreadable, repaired",
            "member, min(first), max(past), sum(blocks), unreadable, repaired", ", member, unreadable, repaired",
            horizonOf(database, "corrections", atMs, 30, kDayMs), kDayMs);
    database.run("DELETE FROM smart WHERE time < ? AND rowid NOT IN (SELECT max(rowid) FROM smart GROUP BY member, "
                 "serial, time / ?)",
                 cells(horizonOf(database, "smart", atMs, 30, kDayMs), kDayMs));
}

} // namespace fivefold::tables
