#pragma once

#include "core/text/message.h"

#include <QSqlDatabase>
#include <QSqlQuery>
#include <QVariant>

#include <chrono>
#include <functional>
#include <string>

namespace fivefold {

/// One SQLite connection with the current schema. It belongs to the thread that made it.
/// It always opens: a damaged file is set aside, and a copy in memory stands in for one that is locked, full or
/// otherwise cannot be used.
class Database {
public:
    explicit Database(const std::string& path);
    Database(const Database&) = delete;
    Database& operator=(const Database&) = delete;
    ~Database();

    /// A query that fails has no rows.
    QSqlQuery run(const QString& sql, const QVariantList& values = {});
    /// The first column of the first row.
    QVariant value(const QString& sql, const QVariantList& values = {});
    /// Makes all of the change or none of it.
    bool transact(const std::function<void()>& change);

    /// After a query has failed, starts a new file if it met damage, and otherwise goes on in memory.
    /// Returns whether it did either. No query may be alive.
    bool recover();
    /// Whether memory stands in for a file that may take changes later.
    [[nodiscard]] bool awaitsFile() const { return isInMemory_ && !isNewer_; }
    /// Goes back to the file, if `catchUp` can be made to it. It waits for a lock only as long as `patience`.
    bool returnToFile(const std::function<void()>& catchUp, std::chrono::milliseconds patience);

    /// What the admin should know about the file. Each message is given once.
    Message takeProblem();

private:
    enum class Trouble { None, Unavailable, Damaged };

    bool openFile();
    bool tryFile();
    bool migrate(int fromVersion);
    bool setAside();
    void standIn();
    void copyFromFile();

    QString path_;
    QSqlDatabase file_;
    QSqlDatabase memory_;
    bool isInMemory_ = false;
    bool isNewer_ = false;
    bool isInTransaction_ = false;
    std::chrono::milliseconds patience_;
    Trouble trouble_ = Trouble::None;
    QString cause_;
    Message problem_;
};

} // namespace fivefold
