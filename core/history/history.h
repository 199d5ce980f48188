#pragma once

#include "core/history/records.h"
#include "core/history/serial_queue.h"

#include <atomic>
#include <chrono>
#include <map>
#include <memory>
#include <vector>

namespace fivefold {

class Database;

/// One array's log. Thread-safe. Additions return at once and are written in order; queries wait for them.
/// It never fails, since an array must work without its history: trouble with the file becomes an event.
/// While the file is locked or full, additions wait in memory. Closing then waits a few seconds for a lock to end.
class History {
public:
    /// Needs a QCoreApplication.
    explicit History(const std::string& path);
    ~History();

    /// Returns the event with its id, and with the time if it had none.
    Event add(Event event);
    void add(std::vector<Correction> corrections);
    void add(const SyndromeSample& sample);
    void add(const SmartRecord& record);
    /// Replaces the run with the same id.
    void save(const Run& run);

    /// Small values that the service keeps from one start to the next.
    void setState(const std::string& key, std::string value);
    std::string state(const std::string& key);

    /// Newest first.
    std::vector<Event> events(const EventFilter& filter);
    Trends trends(std::int64_t sinceMs, int buckets, std::optional<Role> member);
    std::int64_t lastRunId();

    /// Sums old samples and corrections into hours and days. Their totals stay. The latest hours and days that have
    /// any keep their detail whatever `atMs` is, so a clock that jumps ahead costs none.
    void thin(std::int64_t atMs);
    /// Writes out what waits in memory, if the file takes it now. Call it every second or so.
    void retryFile();

private:
    using Change = std::function<void(Database&)>;

    /// A change with a key makes earlier ones with that key needless.
    void post(Change change, std::string key = {});
    template <typename Query>
    auto ask(Query query);
    void apply(const Change& change, const std::string& key);
    bool recover();
    void noteProblem();
    void readLastEventId();
    void returnToFile(std::chrono::milliseconds patience);

    // These are used only on the queue's thread.
    std::unique_ptr<Database> database_;
    std::vector<Change> backlog_; ///< What the file has missed.
    std::map<std::string, Change> backlogByKey_;
    bool hasNews_ = false; ///< The backlog holds more than the note of why there is one.
    std::int64_t triedFileMs_ = 0;

    std::atomic<std::int64_t> lastEventId_ = 0;
    SerialQueue queue_;
};

} // namespace fivefold
