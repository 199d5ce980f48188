#pragma once

#include "core/text/message.h"

#include <cstdint>

namespace fivefold {

inline constexpr const char* kEmailChannel = "email";
inline constexpr const char* kWebhookChannel = "webhook";

/// How the alerts that go one way, such as by mail, are getting through. It holds no secret.
struct DeliveryView {
    std::string channel;
    std::string target;           ///< The addresses, or the webhook without its secret.
    std::uint64_t waiting = 0;    ///< Alerts that have not got through yet.
    Message problem;              ///< Why the last try failed. Empty once one succeeds and nothing waits.
    std::int64_t deliveredMs = 0; ///< When an alert last got through. Zero for never.
    std::int64_t nextTryMs = 0;   ///< Zero where nothing waits, or no window or service is there to try.

    /// A few sentences for the admin. Empty where there is no problem.
    [[nodiscard]] Message warning() const;
};

} // namespace fivefold
