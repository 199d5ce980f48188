#include "core/history/database.h"
#include "core/history/history.h"
#include "tests/support/file_size_limit.h"
#include "tests/support/test_registry.h"

#include <QTemporaryDir>

using namespace fivefold;

class HistoryTest : public QObject {
    Q_OBJECT

    static constexpr std::int64_t kDay = 86400000;

    std::unique_ptr<QTemporaryDir> folder_;
    [[nodiscard]] std::string path() const { return folder_->filePath("history.db").toStdString(); }
    [[nodiscard]] int rowsIn(const QString& table) const {
        return Database(path()).value("SELECT count(*) FROM " + table).toInt();
    }

    static std::string messagesOf(const std::vector<Event>& events) {
        std::string text;
        for (const Event& event : events) {
            text += event.message.english() + "|";
        }
        return text;
    }

private slots:
    void init() { folder_ = std::make_unique<QTemporaryDir>(); }

    void anEventKeepsItsPatternBesideItsEnglish() {
        const Message message = Message::tr("{} is missing.", Role::data(3));
        History(path()).add(Event{0, 1000, EventKind::Member, Severity::Attention, {}, message});
        QCOMPARE(History(path()).events({}).at(0).message, message);
        QCOMPARE(Database(path()).value("SELECT message FROM events").toString(), "D3 is missing.");
        QCOMPARE(Database(path()).value("PRAGMA user_version").toInt(), 1);
        Database(path()).run("UPDATE events SET message = 'Edited.'");
        QCOMPARE(History(path()).events({}).at(0).message.english(), "Edited.");
    }

    void eventsOutlastARestartAndAreFiltered() {
        {
            History history(path());
            history.add(Event{0, 1000, EventKind::Scrub, Severity::Good, {}, Message::plain("one")});
            history.add(Event{0, 2000, EventKind::Member, Severity::Attention, Role::data(3),
                              Message::plain("100%'); DROP TABLE events")});
        }
        History history(path());
        QCOMPARE(history.add(Event{0, 3000, EventKind::State, Severity::Danger, {}, Message::plain("Three")}).id, 3);
        const std::string two = "100%'); DROP TABLE events|";
        QCOMPARE(messagesOf(history.events({})), "Three|" + two + "one|");
        QCOMPARE(messagesOf(history.events({.sinceMs = 2500})), "Three|");
        QCOMPARE(messagesOf(history.events({.beforeId = 3, .limit = 1})), two);
        QCOMPARE(messagesOf(history.events({.member = Role::data(3)})), two);
        QCOMPARE(messagesOf(history.events({.kinds = {EventKind::Scrub, EventKind::State}})), "Three|one|");
        QCOMPARE(messagesOf(history.events({.atLeast = Severity::Attention, .text = "%"})), two);
        QCOMPARE(messagesOf(history.events({.text = "tHR"})), "Three|");
        QCOMPARE(Database(path()).value("PRAGMA journal_mode").toString(), "wal");
    }

    void denseDamageMakesFewRowsAndKeepsItsCount() {
        History history(path());
        std::vector<Correction> corrections;
        corrections.reserve(1000);
        for (std::uint64_t run = 0; run < 1000; ++run) {
            corrections.push_back({nowMs(), Role::parity(2), run * 8192000, 4096000, 1000, false, true});
        }
        history.add(corrections);
        const Trends trends = history.trends(0, 1, Role::parity(2));
        QCOMPARE(trends.corrections.size(), 16U);
        QCOMPARE(trends.corrections.back().offset + trends.corrections.back().length, 999 * 8192000ULL + 4096000);
        std::uint64_t blocks = 0;
        for (const ErrorCount& count : trends.errors) {
            blocks += count.blocks;
        }
        QCOMPARE(blocks, 1000000U);
        QVERIFY(history.trends(0, 1, Role::data(2)).errors.empty());
    }

    void thinningKeepsTotalsAndRecentDetail() {
        History history(path());
        const std::int64_t today = nowMs() / kDay * kDay;
        for (std::int64_t day = today - 39 * kDay; day <= today; day += kDay) {
            for (std::int64_t minute = 0; minute < 120; minute += 30) {
                history.add(SyndromeSample{day + minute * 60000, 10, 2, 1, {1, 0, 0, 0, 3}});
            }
        }
        history.thin(today + kDay / 2);
        history.thin(today + kDay / 2);
        SyndromeSample sum;
        for (const SyndromeSample& sample : history.trends(0, 60, {}).samples) {
            sum.clean += sample.clean;
            sum.fired[4] += sample.fired[4];
        }
        QCOMPARE(sum.clean, 1600U);
        QCOMPARE(sum.fired[4], 480U);
        // Nine days by the day, and the rest by the hour, but for the last 25 hours that have samples.
        QCOMPARE(rowsIn("samples"), 9 + (2 * 31 - 25) + 2 * 25);
    }

    void aClockThatJumpsAheadThinsNothing() {
        History history(path());
        const std::int64_t start = nowMs() - 3 * kDay;
        for (std::int64_t step = 0; step < 20; ++step) {
            const std::int64_t time = start + step * 600000 + 1;
            history.add(SyndromeSample{time, 10});
            history.add(SmartRecord{time, Role::data(1), {}});
            history.add({Correction{time, Role::data(1), 0, 4096, 1}});
        }
        history.add(SyndromeSample{nowMs() + 3650 * kDay, 10});
        history.thin(nowMs() + 3650 * kDay);
        QCOMPARE(history.trends(0, 1, {}).smart.size(), 20U);
        QCOMPARE(rowsIn("samples"), 21);
        QCOMPARE(rowsIn("corrections"), 20);
    }

    void aLockedFileLosesNothing_data() {
        QTest::addColumn<QString>("mode");
        QTest::addColumn<bool>("isOpenFirst");
        QTest::newRow("against readers, before it is opened") << "EXCLUSIVE" << false;
        QTest::newRow("against writers, before it is opened") << "NORMAL" << false;
        QTest::newRow("against writers, while it is open") << "NORMAL" << true;
    }

    void aLockedFileLosesNothing() {
        QFETCH(const QString, mode);
        QFETCH(const bool, isOpenFirst);
        std::optional<History> history(path());
        history->add(Event{.message = Message::plain("before")});
        history->setState("key", "old");
        history.reset();
        if (isOpenFirst) {
            history.emplace(path());
        }
        std::optional<Database> other(path());
        other->run("PRAGMA locking_mode = " + mode);
        QVERIFY(other->run("BEGIN EXCLUSIVE").isActive());
        if (!isOpenFirst) {
            history.emplace(path());
        }
        history->add(Event{.message = Message::plain("during")});
        QCOMPARE(history->state("key"), "old");
        history->setState("key", "new");
        QCOMPARE(messagesOf(history->events({.kinds = {EventKind::State}})), "during|before|");
        other.reset();

        history.emplace(path());
        QCOMPARE(messagesOf(history->events({.kinds = {EventKind::State}})), "during|before|");
        QCOMPARE(history->events({.text = "database is locked"}).size(), 1U);
        QCOMPARE(history->state("key"), "new");
        QCOMPARE(QDir(folder_->path()).entryList({"*damaged*"}), QStringList());
    }

    void aFullDiskIsReturnedToOnceThereIsRoom() {
        History history(path());
        history.add(Event{.message = Message::plain("before")});
        QCOMPARE(history.events({}).size(), 1U);
        {
            const test::FileSizeLimit full(1);
            history.add(Event{.message = Message::plain("during")});
            QCOMPARE(history.events({.text = "wait in memory"}).size(), 1U);
        }
        QCOMPARE(rowsIn("events"), 1);
        QTRY_COMPARE_WITH_TIMEOUT((history.retryFile(), rowsIn("events")), 3, 30000);
        history.add(Event{.message = Message::plain("after")});
        QCOMPARE(messagesOf(history.events({.kinds = {EventKind::State}})), "after|during|before|");
        QCOMPARE(rowsIn("events"), 4);
    }

    void damageInTheMiddleIsSetAside() {
        {
            History history(path());
            for (int count = 0; count < 300; ++count) {
                history.add(Event{.message = std::string(200, 'x')});
            }
        }
        QFile file(QString::fromStdString(path()));
        QVERIFY(file.open(QFile::ReadWrite));
        QVERIFY(file.seek(file.size() / 8192 * 4096));
        QCOMPARE_GT(file.write(QByteArray(8192, 'U')), 0);
        file.close();
        const std::vector<Event> events = History(path()).events({});
        QCOMPARE(events.size(), 1U);
        QVERIFY(events[0].message.english().contains("set aside"));
        QCOMPARE(QDir(folder_->path()).entryList({"history.db.damaged-*"}).size(), 1);
    }

    void aNewerSchemaIsLeftAlone() {
        History(path()).add(Event{.message = Message::plain("from the future")});
        Database(path()).run("PRAGMA user_version = 99");
        QFile file(QString::fromStdString(path()));
        QVERIFY(file.open(QFile::ReadOnly));
        const QByteArray before = file.readAll();
        {
            History history(path());
            history.add(Event{.message = Message::plain("now")});
            QVERIFY(messagesOf(history.events({})).contains("later version"));
        }
        QVERIFY(file.seek(0));
        QCOMPARE(file.readAll(), before);
        QCOMPARE(QDir(folder_->path()).entryList(QDir::Files), QStringList{"history.db"});
    }

    void opensTheFixtureOfVersion1() {
        QVERIFY(QFile::copy(FIVEFOLD_SOURCE_DIR "/tests/history/version1.db", QString::fromStdString(path())));
        History history(path());
        QVERIFY(history.events({.kinds = {EventKind::Recovery}}).empty());
        QCOMPARE(history.events({.kinds = {EventKind::Corrected}}).at(0).member, Role::data(2));
        const Trends trends = history.trends(0, 1, {});
        QCOMPARE(trends.runs.at(0).kind, JobKind::Scrub);
        QCOMPARE(trends.runs.at(0).state, JobState::Finished);
        QCOMPARE(trends.runs.at(0).blocksRepaired, 3U);
        QCOMPARE(trends.corrections.at(0).length, 3 * 4096U);
        QCOMPARE(trends.samples.at(0).corrected, 3U);
    }

    void csvKeepsTextAsText() {
        const Event event{
            1, 1700000000999, EventKind::Member, Severity::Attention, Role::parity(1), Message::plain("=A1,\"b\"\nc")};
        QCOMPARE(eventsAsCsv({event}), "time,kind,member,message,severity\r\n"
                                       "2023-11-14T22:13:20Z,member,P1,\"'=A1,\"\"b\"\"\nc\",attention\r\n");
    }
};

FIVEFOLD_TEST(HistoryTest)
#include "history_test.moc"
