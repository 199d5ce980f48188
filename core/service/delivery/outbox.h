#pragma once

#include "core/service/delivery/backlog.h"
#include "core/service/system/periodic.h"

#include <atomic>
#include <mutex>

namespace fivefold {

/// Sends an open array's alerts one way, on a thread of its own, and retries those that fail. Thread-safe.
class Outbox {
public:
    using Log = std::function<void(Severity, const Message&)>;

    /// `entry` gives the array's present settings. `log` hears when deliveries begin to fail, and when they recover.
    Outbox(const DeliveryChannel& channel, std::function<KnownArray()> entry, Log log);
    /// Gives a delivery that is under way a moment to end. What still waits is sent when the array is next opened.
    ~Outbox();

    /// Does nothing where this way is not set up.
    void post(AlertReport report);
    /// Unset where this way is not set up.
    [[nodiscard]] std::optional<DeliveryView> view() const;

private:
    void work();
    /// Takes in the settings, and returns what is due to be sent now.
    std::vector<AlertReport> takeDue(const std::string& target);
    void sendAll(const std::vector<AlertReport>& reports, const KnownArray& array);
    void saveIfChanged(const KnownArray& array);

    const DeliveryChannel& channel_;
    std::function<KnownArray()> entry_;
    Log log_;
    std::atomic<std::int64_t> closingSinceMs_ = 0; ///< This and `dueMs_` are by steadyMs().

    mutable std::mutex mutex_; ///< For these three.
    DeliveryBacklog backlog_;
    std::int64_t dueMs_ = 0;
    bool hasNews_ = false;

    // These belong to the sending thread.
    DeliveryBacklog saved_;
    std::string target_;
    std::size_t failures_ = 0;

    std::optional<Periodic> sending_;
};

} // namespace fivefold
