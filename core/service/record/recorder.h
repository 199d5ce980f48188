#pragma once

#include "core/array/array.h"
#include "core/history/history.h"
#include "core/service/record/damage_log.h"
#include "core/service/record/ledger.h"
#include "core/service/record/live_view.h"

namespace fivefold {

/// Hears what an array finds, and turns it into history and into the figures of a snapshot.
/// Thread-safe. It never calls the array with its own lock held.
class Recorder final : public ArrayObserver {
public:
    Recorder(const std::string& historyPath, Geometry geometry);
    ~Recorder() override;

    void onDamage(const Damage& damage) override;
    void onNotice(const Notice& notice) override;

    void log(EventKind kind, Severity severity, std::string message, std::optional<Role> member = {});
    /// Logs each state that has changed.
    void observe(const Array& array);
    /// Once a second, and with `isFinal` before the array closes.
    void sample(const ArrayStatus& status, bool isFinal);
    /// Writes out all that is pending.
    void save();

    void saveLedger();

    void beginJob();
    void setWrittenColumns(std::vector<bool> written);

    /// `change` must not call the recorder or the array.
    template <typename Change>
    auto amend(Change change) {
        const std::lock_guard lock(mutex_);
        isLedgerChanged_ = true;
        return change(ledger_);
    }
    [[nodiscard]] Ledger ledger() const;
    /// Those that were past automatic repair when they were last read.
    [[nodiscard]] std::vector<Range> uncorrectableBlocks() const;

    /// Needs the snapshot's array and job.
    void fill(Snapshot& snapshot) const;
    History& history() { return history_; }

private:
    void add(Event event);
    void write(bool isFinal);
    void logChanges(const ArrayStatus& status);

    History history_;
    std::mutex observing_; ///< So that an older status is never logged after a newer one.
    mutable std::mutex mutex_;
    Geometry geometry_;
    Ledger ledger_;
    bool isLedgerChanged_ = false;
    LiveView live_;
    DamageLog damageLog_;
    SyndromeSample unsaved_;
    std::int64_t thinnedMs_ = 0;
    std::vector<Event> recentEvents_;
};

} // namespace fivefold
