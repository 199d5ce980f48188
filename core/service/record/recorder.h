#pragma once

#include "core/array/array.h"
#include "core/history/history.h"
#include "core/service/record/damage_log.h"
#include "core/service/record/ledger.h"
#include "core/service/record/live_view.h"
#include "core/service/record/place_book.h"

namespace fivefold {

/// Hears what an array finds, and turns it into history and into the figures of a snapshot.
/// Thread-safe. It never calls the array with its own lock held.
class Recorder final : public ArrayObserver {
public:
    Recorder(const std::string& historyPath, Geometry geometry);
    ~Recorder() override;

    void onDamage(const Damage& damage) override;
    void onNotice(const Notice& notice) override;
    void onBlocksReplaced(Range blocks) override;

    void log(EventKind kind, Severity severity, Message message, std::optional<Role> member = {});
    /// Logs each state that has changed, and notes which drive each member is.
    void observe(const Array& array);
    void observe(const std::function<ArrayStatus()>& takeStatus);
    /// The role has a new drive, or will once a copy ends. `before` is what was known of it before the change.
    void noteReplacement(Role role, const MemberLedger& before);
    /// Records where a member sits, and logs it. An unset part stays as it is.
    Status place(Role role, const std::optional<std::string>& bay, const std::optional<std::string>& domain);
    /// For an array that has no member in reach.
    void noteAllGone();
    /// Once a second, and with `isFinal` before the array closes.
    void sample(const ArrayStatus& status, bool isFinal);
    /// As LiveView::sampleVolume().
    void sampleVolume(std::uint64_t bytesRead, std::uint64_t bytesWritten);
    /// Writes out all that is pending.
    void save();

    void saveLedger();

    void beginJob(JobKind kind);
    void setWrittenColumns(std::vector<bool> written);

    /// `change` must not call the recorder or the array.
    template <typename Change>
    auto amend(Change change) {
        const std::lock_guard lock(mutex_);
        isLedgerChanged_ = true;
        return change(ledger_);
    }
    [[nodiscard]] Ledger ledger() const;
    /// One field of it.
    template <typename Field>
    [[nodiscard]] Field ledger(Field Ledger::* field) const {
        const std::lock_guard lock(mutex_);
        return ledger_.*field;
    }
    /// Those that were past automatic repair when they were last read.
    [[nodiscard]] std::vector<UndecodableBlocks> uncorrectableBlocks(const ArrayStatus& status) const;

    /// Needs the snapshot's array and job.
    void fill(Snapshot& snapshot) const;
    History& history() { return history_; }

private:
    void add(Event event);
    void write(bool isFinal);
    void logChanges(const ArrayStatus& status);
    std::map<Role, LastSeen> describeNewDrives(const ArrayStatus& status);
    void noteDrives(const ArrayStatus& status, const std::map<Role, LastSeen>& described);
    std::vector<Role> noteTakeovers(const ArrayStatus& status, const std::map<Role, LastSeen>& described);
    Message describeDriveOf(const MemberStatus& member);

    History history_;
    PlaceBook places_;
    std::mutex observing_;                       ///< So that an older status is never logged after a newer one.
    std::map<Role, std::string> describedPaths_; ///< Under `observing_`.
    mutable std::mutex mutex_;
    Geometry geometry_;
    Ledger ledger_;
    bool isLedgerChanged_ = false;
    LiveView live_;
    DamageLog damageLog_;
    SyndromeSample unsaved_;
    std::int64_t sampleDueMs_ = 0; ///< These two are by steadyMs().
    std::int64_t thinningDueMs_ = 0;
    std::map<Role, std::uint64_t> countedDropouts_; ///< The array's own counts, as far as the ledger has them.
    std::vector<Event> recentEvents_;
};

} // namespace fivefold
