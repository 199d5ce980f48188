#include "core/history/history.h"

#include "core/history/tables.h"

namespace fivefold {

namespace {

constexpr std::int64_t kFileRetryMs = 2000;
/// A program that locks the file for a moment must not cost the events of a command that ends meanwhile.
constexpr std::chrono::seconds kPatienceAtClose{15};
constexpr std::size_t kLongestBacklog = 100'000;

} // namespace

template <typename Query>
auto History::ask(Query query) {
    return queue_.call([&] {
        auto answer = query(*database_);
        if (recover()) {
            answer = query(*database_);
        }
        return answer;
    });
}

void History::post(Change change, std::string key) {
    queue_.post([this, change = std::move(change), key = std::move(key)] {
        apply(change, key);
        hasNews_ = database_->awaitsFile();
    });
}

void History::apply(const Change& change, const std::string& key) {
    const auto make = [&] { return database_->transact([&] { change(*database_); }); };
    // A damaged file gives way to a new one, and that may be full.
    for (int attempt = 0; attempt < 3; ++attempt) {
        if (make() || !recover()) {
            break;
        }
    }
    if (database_->awaitsFile() && !key.empty()) {
        backlogByKey_[key] = change;
    } else if (database_->awaitsFile() && backlog_.size() < kLongestBacklog) {
        backlog_.push_back(change);
    }
}

bool History::recover() {
    const bool hasMoved = database_->recover();
    noteProblem();
    return hasMoved;
}

void History::noteProblem() {
    const Message problem = database_->takeProblem();
    if (problem.empty()) {
        return;
    }
    const Event event{++lastEventId_, nowMs(), EventKind::Recovery, Severity::Attention, std::nullopt, problem};
    tables::insert(*database_, event);
    if (database_->awaitsFile()) {
        backlog_.emplace_back([event](Database& database) { tables::insert(database, event); });
    }
    triedFileMs_ = steadyMs();
}

void History::readLastEventId() {
    const std::int64_t saved = database_->value("SELECT max(id) FROM events").toLongLong();
    for (std::int64_t last = lastEventId_; last < saved && !lastEventId_.compare_exchange_weak(last, saved);) {
    }
}

void History::returnToFile(std::chrono::milliseconds patience) {
    const auto catchUp = [this] {
        for (const Change& change : backlog_) {
            change(*database_);
        }
        for (const auto& [key, change] : backlogByKey_) {
            change(*database_);
        }
    };
    if (database_->returnToFile(catchUp, patience)) {
        backlog_.clear();
        backlogByKey_.clear();
        hasNews_ = false;
        readLastEventId();
        noteProblem();
    }
    triedFileMs_ = steadyMs();
}

History::History(const std::string& path) {
    queue_.call([&] {
        database_ = std::make_unique<Database>(path);
        readLastEventId();
        recover();
    });
}

History::~History() {
    queue_.post([this] {
        if (hasNews_) {
            returnToFile(kPatienceAtClose);
        }
        database_.reset();
    });
}

void History::retryFile() {
    queue_.post([this] {
        if (database_->awaitsFile() && steadyMs() - triedFileMs_ >= kFileRetryMs) {
            returnToFile({});
        }
    });
}

Event History::add(Event event) {
    event.id = ++lastEventId_;
    event.timeMs = event.timeMs != 0 ? event.timeMs : nowMs();
    post([event](Database& database) { tables::insert(database, event); });
    return event;
}

void History::add(std::vector<Correction> corrections) {
    post([corrections = std::move(corrections)](Database& database) {
        for (const Correction& correction : corrections) {
            tables::insert(database, correction);
        }
    });
}

void History::add(const SyndromeSample& sample) {
    post([sample](Database& database) { tables::insert(database, sample); });
}

void History::add(const SmartRecord& record) {
    post([record](Database& database) { tables::insert(database, record); });
}

void History::save(const Run& run) {
    post([run](Database& database) { tables::insert(database, run); });
}

void History::setState(const std::string& key, std::string value) {
    post(
        [key, value = std::move(value)](Database& database) {
            database.run("INSERT OR REPLACE INTO state VALUES (?, ?)",
                         {tables::cell(key), QByteArray::fromStdString(value)});
        },
        key);
}

std::string History::state(const std::string& key) {
    return ask([&](Database& database) {
        return database.value("SELECT value FROM state WHERE key = ?", tables::cells(key)).toByteArray().toStdString();
    });
}

std::vector<Event> History::events(const EventFilter& filter) {
    return ask([&](Database& database) { return tables::selectEvents(database, filter); });
}

Trends History::trends(std::int64_t sinceMs, int buckets, std::optional<Role> member) {
    return ask([&](Database& database) { return tables::selectTrends(database, sinceMs, buckets, member); });
}

std::int64_t History::lastRunId() {
    return ask([](Database& database) { return database.value("SELECT max(id) FROM runs").toLongLong(); });
}

void History::thin(std::int64_t atMs) {
    // It can wait for another hour, so it stays out of the backlog.
    queue_.post([this, atMs] {
        tables::thin(*database_, atMs);
        recover();
    });
}

} // namespace fivefold
