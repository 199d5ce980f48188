#pragma once

#include "core/service/api/known_array.h"
#include "core/service/delivery/channels.h"

namespace fivefold {

/// The alerts that wait to go one way, and how the last try went. It is kept in the array's state folder, so that it
/// outlasts a restart.
struct DeliveryBacklog {
    static constexpr std::size_t kMaxWaiting = 100;

    std::vector<AlertReport> waiting; ///< Oldest first.
    Message problem;
    std::int64_t deliveredMs = 0;

    /// Empty where there is no file, or it cannot be read.
    static DeliveryBacklog load(const KnownArray& array, const DeliveryChannel& channel);
    [[nodiscard]] Status save(const KnownArray& array, const DeliveryChannel& channel) const;

    /// Leaves out a repeat of one that waits. Past kMaxWaiting, the oldest makes room. Returns whether one had to.
    bool add(AlertReport report);
    [[nodiscard]] DeliveryView view(const DeliveryChannel& channel, const CareSettings& care) const;

    bool operator==(const DeliveryBacklog&) const = default;
};

/// For an array that no Outbox looks after now: how its deliveries were left.
std::vector<DeliveryView> savedDeliveries(const KnownArray& array);

/// For a service that cannot open its array, and so has no Outbox: adds these reports, and tries once to send all that
/// waits. The next start tries again.
void deliverOnce(const KnownArray& array, const std::vector<AlertReport>& reports);

} // namespace fivefold
