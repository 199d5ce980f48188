#include "core/history/database.h"

#include <QDateTime>
#include <QDir>
#include <QSqlError>
#include <QUrl>
#include <QUuid>

#include <algorithm>
#include <array>
#include <utility>

namespace fivefold {
namespace {

/// Entry n takes the schema from version n to n + 1. Add to the end, and never edit one.
constexpr std::array kMigrations{R"(
    CREATE TABLE events (id INTEGER PRIMARY KEY, time INTEGER NOT NULL, kind TEXT NOT NULL,
        severity INTEGER NOT NULL, member TEXT, message TEXT NOT NULL);
    CREATE INDEX events_by_member ON events (member, id);
    CREATE TABLE runs (id INTEGER PRIMARY KEY, kind TEXT NOT NULL, state TEXT NOT NULL, started INTEGER NOT NULL,
        ended INTEGER NOT NULL, checked INTEGER NOT NULL, repaired INTEGER NOT NULL, uncorrectable INTEGER NOT NULL);
    CREATE TABLE corrections (id INTEGER PRIMARY KEY, time INTEGER NOT NULL, member TEXT NOT NULL,
        first INTEGER NOT NULL, past INTEGER NOT NULL, blocks INTEGER NOT NULL, unreadable INTEGER NOT NULL,
        repaired INTEGER NOT NULL);
    CREATE INDEX corrections_by_time ON corrections (time);
    CREATE TABLE samples (time INTEGER NOT NULL, clean INTEGER NOT NULL, corrected INTEGER NOT NULL,
        uncorrectable INTEGER NOT NULL, s1 INTEGER NOT NULL, s2 INTEGER NOT NULL, s3 INTEGER NOT NULL,
        s4 INTEGER NOT NULL, s5 INTEGER NOT NULL);
    CREATE INDEX samples_by_time ON samples (time);
    CREATE TABLE smart (time INTEGER NOT NULL, member TEXT NOT NULL, verdict TEXT NOT NULL, model TEXT, serial TEXT,
        temperature INTEGER, reallocated INTEGER, pending INTEGER, media_errors INTEGER, hours INTEGER);
    CREATE INDEX smart_by_time ON smart (time);
    CREATE TABLE state (key TEXT PRIMARY KEY, value BLOB NOT NULL))"};

/// A larger file would slow every start. Damage in one is met by the query that reads it.
constexpr qint64 kMostBytesCheckedAtOpen = 16 << 20;

constexpr std::chrono::milliseconds kUsualPatience{1000};
/// Of each table.
constexpr int kMostRowsInMemory = 50'000;

// SQLite's primary result codes.
constexpr std::array kCodesOfDamage{11, 26};              // CORRUPT, NOTADB
constexpr std::array kCodesOfBadStatement{1, 19, 20, 25}; // ERROR, CONSTRAINT, MISMATCH, RANGE

QSqlDatabase newConnection(const QString& name) {
    QSqlDatabase connection = QSqlDatabase::addDatabase("QSQLITE", QUuid::createUuid().toString());
    connection.setDatabaseName(name);
    return connection;
}

} // namespace

Database::Database(const std::string& path)
    : path_(QString::fromStdString(path)), file_(newConnection(path_)), memory_(newConnection(":memory:")),
      patience_(kUsualPatience) {
    memory_.setConnectOptions("QSQLITE_OPEN_URI");
    if (!openFile()) {
        standIn();
    }
}

Database::~Database() {
    for (QSqlDatabase* connection : {&file_, &memory_}) {
        const QString name = connection->connectionName();
        *connection = {};
        QSqlDatabase::removeDatabase(name);
    }
}

QSqlQuery Database::run(const QString& sql, const QVariantList& values) {
    QSqlQuery query(isInMemory_ ? memory_ : file_);
    query.setForwardOnly(true);
    // SQLite may have rolled back already, and would then commit each later statement by itself.
    if (isInTransaction_ && trouble_ != Trouble::None) {
        return query;
    }
    if (query.prepare(sql)) {
        for (const QVariant& value : values) {
            query.addBindValue(value);
        }
        query.exec();
    }
    const int code = query.lastError().nativeErrorCode().toInt() & 0xFF;
    if (code != 0 && !isInMemory_ && std::ranges::count(kCodesOfBadStatement, code) == 0) {
        cause_ = query.lastError().databaseText();
        trouble_ =
            std::max(trouble_, std::ranges::count(kCodesOfDamage, code) > 0 ? Trouble::Damaged : Trouble::Unavailable);
    }
    return query;
}

QVariant Database::value(const QString& sql, const QVariantList& values) {
    QSqlQuery query = run(sql, values);
    return query.next() ? query.value(0) : QVariant();
}

bool Database::transact(const std::function<void()>& change) {
    isInTransaction_ = true;
    run("BEGIN IMMEDIATE");
    change();
    const bool isDone = run("COMMIT").isActive();
    isInTransaction_ = false;
    if (!isDone) {
        run("ROLLBACK");
    }
    return isDone;
}

bool Database::recover() {
    if (trouble_ == Trouble::None) {
        return false;
    }
    if (trouble_ == Trouble::Unavailable || !setAside() || !openFile()) {
        standIn();
    }
    return true;
}

bool Database::returnToFile(const std::function<void()>& catchUp, std::chrono::milliseconds patience) {
    isInMemory_ = false;
    patience_ = patience;
    const auto setPatience = [this] { run(QString("PRAGMA busy_timeout = %1").arg(patience_.count())); };
    const auto tryToCatchUp = [&] {
        if (!file_.isOpen() && !openFile()) {
            return false;
        }
        setPatience();
        return transact(catchUp);
    };
    const bool isBack = tryToCatchUp() || (trouble_ == Trouble::Damaged && setAside() && tryToCatchUp());
    patience_ = kUsualPatience;
    if (isBack) {
        setPatience();
        memory_.close();
    }
    isInMemory_ = !isBack;
    trouble_ = Trouble::None;
    return isBack;
}

Message Database::takeProblem() {
    return std::exchange(problem_, {});
}

bool Database::openFile() {
    QDir().mkpath(QFileInfo(path_).path());
    const bool isOpen = tryFile() || (trouble_ == Trouble::Damaged && setAside() && tryFile());
    if (!isOpen) {
        file_.close();
    }
    return isOpen;
}

bool Database::tryFile() {
    trouble_ = Trouble::None;
    file_.setConnectOptions(QString("QSQLITE_BUSY_TIMEOUT=%1").arg(patience_.count()));
    if (!file_.open()) {
        cause_ = file_.lastError().databaseText();
        return false;
    }
    // A query that was not answered says nothing of what the file holds.
    QSqlQuery shape = run("SELECT user_version, (SELECT count(*) FROM sqlite_master) FROM pragma_user_version");
    if (!shape.next()) {
        return false;
    }
    const int version = shape.value(0).toInt();
    const bool hasTables = shape.value(1).toInt() > 0;
    shape.finish();
    isNewer_ = version > std::ssize(kMigrations);
    if (isNewer_) {
        return false;
    }
    const QVariant check = QFileInfo(path_).size() <= kMostBytesCheckedAtOpen ? value("PRAGMA quick_check(1)") : "ok";
    if ((check.isValid() && check != "ok") || version < 0 || hasTables != (version > 0)) {
        trouble_ = Trouble::Damaged;
    }
    if (trouble_ == Trouble::None) {
        run("PRAGMA synchronous = NORMAL");
        run("PRAGMA journal_mode = WAL");
    }
    return trouble_ == Trouble::None && migrate(version);
}

bool Database::migrate(int fromVersion) {
    if (fromVersion == std::ssize(kMigrations)) {
        return true;
    }
    return transact([&] {
        for (int version = fromVersion; version < std::ssize(kMigrations); ++version) {
            for (const QString& statement : QString(kMigrations[version]).split(';')) {
                run(statement);
            }
            run(QString("PRAGMA user_version = %1").arg(version + 1));
        }
    });
}

bool Database::setAside() {
    file_.close();
    const QString aside = path_ + QDateTime::currentDateTimeUtc().toString("'.damaged-'yyyyMMdd-hhmmss-zzz");
    if (!QFile::rename(path_, aside)) {
        return false;
    }
    QFile::rename(path_ + "-wal", aside + "-wal");
    QFile::remove(path_ + "-shm");
    problem_ =
        Message::tr("The history database was damaged, so it was set aside as {}. The array's data is not affected.",
                    aside.toStdString());
    return true;
}

void Database::standIn() {
    problem_ = isNewer_ ? Message::tr("The history in {} cannot be used: it was written by a later version of "
                                      "Fivefold. It is left as it is, and new events are not kept.",
                                      path_.toStdString())
                        : Message::tr("The history in {} cannot be used: {}. It is left as it is, and new events wait "
                                      "in memory until it takes them.",
                                      path_.toStdString(), cause_.toStdString());
    isInMemory_ = true;
    trouble_ = Trouble::None;
    memory_.open();
    migrate(0);
    if (!isNewer_) {
        copyFromFile();
    }
}

/// Starting from nothing would forget the ledger, and later write that blank over the real one.
/// SQLite reads an "immutable" file without locks and without making files beside it, but also without its WAL.
void Database::copyFromFile() {
    run("PRAGMA busy_timeout = 0");
    for (const char* options : {"?mode=ro", "?immutable=1"}) {
        const QString uri = "file:" + QString::fromLatin1(QUrl::toPercentEncoding(path_, "/")) + options;
        if (!QFile::exists(path_) || !run("ATTACH ? AS file", {uri}).isActive()) {
            continue;
        }
        const bool isReadable = value("SELECT count(*) FROM file.state").isValid();
        for (const char* table : {"state", "events", "runs", "corrections", "samples", "smart"}) {
            run(QString("INSERT OR IGNORE INTO main.%1 SELECT * FROM file.%1 ORDER BY rowid DESC LIMIT %2")
                    .arg(table)
                    .arg(kMostRowsInMemory));
        }
        run("DETACH file");
        if (isReadable) {
            return;
        }
    }
}

} // namespace fivefold
