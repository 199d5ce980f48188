#pragma once

#include "core/service/advice/alerts.h"
#include "core/service/delivery/outbox.h"
#include "core/service/open_array/member_changes.h"
#include "core/service/system/periodic.h"

#include <list>

namespace fivefold {

/// Looks after an array while a window or a service owns it: resumes work, takes back members, brings in spares,
/// scrubs on schedule, reads SMART and raises alerts. Each on a thread of its own, so a hung drive delays no alert.
class Caretaker {
public:
    Caretaker(OpenArray open, MemberChanges& changes, std::function<Snapshot()> snapshot);

    ~Caretaker();

    /// Thread-safe.
    void checkSmartSoon() { smartChecks_->wake(); }
    /// Thread-safe. One for each way that is set up.
    [[nodiscard]] std::vector<DeliveryView> deliveries() const;

private:
    void raiseAlerts();
    void deliver(const Snapshot& snapshot, const Alert& alert);
    void tend();
    void bringInSpares(const ArrayStatus& status, const CareSettings& care);
    void rebuildIfNeeded(const ArrayStatus& status);
    void scrubIfDue(const ArrayStatus& status, const CareSettings& care);
    void checkSmart();

    OpenArray open_;
    MemberChanges& changes_;
    std::function<Snapshot()> snapshot_;
    std::mutex alerting_;
    std::map<std::string, std::int64_t> raisedMs_; ///< Under `alerting_`, by key. Times here are by steadyMs().
    std::atomic<bool> isClosing_ = false;

    // These belong to the tending thread.
    std::map<Role, std::int64_t> spareDueMs_;
    std::vector<Role> lastRebuilt_;
    std::int64_t lastRebuildMs_ = 0;
    Message lastSpareProblem_;
    std::optional<std::map<Role, std::string>> smartTypes_;

    std::list<Outbox> outboxes_;
    SerialQueue deliveries_;
    std::optional<Periodic> alertChecks_;
    std::optional<Periodic> smartChecks_;
    std::optional<Periodic> searching_;
    std::optional<Periodic> tending_;
};

} // namespace fivefold
