#include "core/history/tables.h"

#include <algorithm>

namespace fivefold::tables {
namespace {

/// Reads one row from left to right.
class Row {
public:
    explicit Row(const QSqlQuery& query) : query_(query) {}

    std::int64_t number() { return next().toLongLong(); }
    std::uint64_t count() { return next().toULongLong(); }
    std::string text() { return next().toString().toStdString(); }
    Role role() { return Role::parse(text()).value_or(Role{}); }

    template <typename T>
    std::optional<T> optional() {
        const QVariant value = next();
        return value.isNull() ? std::nullopt : std::optional(static_cast<T>(value.toLongLong()));
    }

    template <typename Enum>
    Enum word(Enum last) {
        const std::string name = text();
        int index = static_cast<int>(last);
        while (index > 0 && name != nameOf(static_cast<Enum>(index))) {
            --index;
        }
        return static_cast<Enum>(index);
    }

private:
    QVariant next() { return query_.value(column_++); }

    const QSqlQuery& query_;
    int column_ = 0;
};

template <typename Read>
auto rowsOf(QSqlQuery query, Read read) {
    std::vector<decltype(read(Row(query)))> rows;
    while (query.next()) {
        rows.push_back(read(Row(query)));
    }
    return rows;
}

template <typename T>
std::vector<T> reversed(std::vector<T> rows) {
    std::ranges::reverse(rows);
    return rows;
}

Event readEvent(Row row) {
    return {row.number(),
            row.number(),
            row.word(EventKind::Alert),
            static_cast<Severity>(std::clamp<std::int64_t>(row.number(), 0, 2)),
            Role::parse(row.text()),
            row.text()};
}

ErrorCount readErrorCount(Row row) {
    return {row.number(), row.role(), row.count()};
}

SyndromeSample readSample(Row row) {
    return {row.number(),
            row.count(),
            row.count(),
            row.count(),
            {row.count(), row.count(), row.count(), row.count(), row.count()}};
}

Run readRun(Row row) {
    return {row.number(),
            row.word(JobKind::Grow),
            row.word(JobState::Failed),
            row.number(),
            row.number(),
            row.count(),
            row.count(),
            row.count()};
}

Correction readCorrection(Row row) {
    return {row.number(), row.role(), row.count(), row.count(), row.count(), row.number() != 0, row.number() != 0};
}

SmartRecord readSmartRecord(Row row) {
    return {row.number(),
            row.role(),
            {.verdict = row.word(SmartVerdict::Failing),
             .model = row.text(),
             .serial = row.text(),
             .temperatureCelsius = row.optional<int>(),
             .reallocatedSectors = row.optional<std::uint64_t>(),
             .pendingSectors = row.optional<std::uint64_t>(),
             .mediaErrors = row.optional<std::uint64_t>(),
             .powerOnHours = row.optional<std::uint64_t>()}};
}

std::int64_t earliestTime(Database& database) {
    const QVariant time = database.value("SELECT min(time) FROM (SELECT min(time) AS time FROM samples UNION ALL "
                                         "SELECT min(time) FROM corrections)");
    return time.isNull() ? nowMs() : time.toLongLong();
}

} // namespace

std::vector<Event> selectEvents(Database& database, const EventFilter& filter) {
    QString sql = "SELECT * FROM events WHERE time >= ? AND severity >= ?";
    QVariantList values = cells(filter.sinceMs, static_cast<int>(filter.atLeast));
    const auto require = [&](const char* condition, const QVariant& value) {
        sql += condition;
        values << value;
    };
    if (filter.beforeId > 0) {
        require(" AND id < ?", cell(filter.beforeId));
    }
    if (filter.member) {
        require(" AND member = ?", cell(filter.member));
    }
    if (!filter.text.empty()) {
        require(" AND instr(lower(message), lower(?)) > 0", cell(filter.text));
    }
    if (!filter.kinds.empty()) {
        sql += " AND kind IN (NULL";
        for (const EventKind kind : filter.kinds) {
            require(", ?", nameOf(kind));
        }
        sql += ")";
    }
    require(" ORDER BY id DESC LIMIT ?", std::clamp(filter.limit, 0, kMaxEventsPerPage));
    std::vector<Event> events = rowsOf(database.run(sql, values), readEvent);
    for (Event& event : events) {
        // Events that an earlier release wrote have no pattern, and stay in English.
        const QVariant pattern = database.value("SELECT pattern FROM event_patterns WHERE id = ?", cells(event.id));
        event.message = event.message.restored(pattern.toByteArray().toStdString());
    }
    return events;
}

Trends selectTrends(Database& database, std::int64_t sinceMs, int buckets, std::optional<Role> member) {
    const std::int64_t spanMs = nowMs() - (sinceMs > 0 ? sinceMs : earliestTime(database));
    Trends trends{.bucketMs = std::max<std::int64_t>(spanMs / std::clamp(buckets, 1, 400) / 1000 + 1, 1) * 1000};
    const QString bucket = QString("time / %1 * %1").arg(trends.bucketMs);
    const QString wanted = " WHERE time >= ? AND member = coalesce(?, member) ";
    const QVariantList values = cells(sinceMs, member);

    trends.errors = rowsOf(
        database.run("SELECT " + bucket + ", member, sum(blocks) FROM corrections" + wanted + "GROUP BY 1, 2", values),
        readErrorCount);
    trends.samples = rowsOf(database.run("SELECT " + bucket +
                                             ", sum(clean), sum(corrected), sum(uncorrectable), sum(s1), sum(s2), "
                                             "sum(s3), sum(s4), sum(s5) FROM samples WHERE time >= ? GROUP BY 1",
                                         cells(sinceMs)),
                            readSample);
    trends.runs = reversed(rowsOf(
        database.run("SELECT * FROM runs WHERE ended = 0 OR ended >= ? ORDER BY id DESC LIMIT 200", cells(sinceMs)),
        readRun));
    trends.corrections =
        reversed(rowsOf(database.run("SELECT time, member, first, past - first, blocks, unreadable, repaired FROM "
                                     "corrections" +
                                         wanted + "ORDER BY time DESC, id DESC LIMIT 1000",
                                     values),
                        readCorrection));
    trends.smart = reversed(rowsOf(
        database.run("SELECT * FROM smart" + wanted + "ORDER BY time DESC LIMIT 2000", values), readSmartRecord));
    return trends;
}

} // namespace fivefold::tables
