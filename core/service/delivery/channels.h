#pragma once

#include "core/service/api/alert_targets.h"
#include "core/service/delivery/senders.h"

namespace fivefold {

/// One way by which alerts leave the machine.
struct DeliveryChannel {
    const char* name;
    std::optional<std::string> CareSettings::* setting;
    Status (*send)(const std::string& target, const AlertReport& report, const GivesUp& givesUp);
    bool hasSecret;

    /// Empty where this way is not set up.
    [[nodiscard]] std::string targetIn(const CareSettings& care) const { return (care.*setting).value_or(""); }
    [[nodiscard]] std::string shownTargetIn(const CareSettings& care) const {
        return hasSecret ? withoutSecret(targetIn(care)) : targetIn(care);
    }
};

inline constexpr std::array kDeliveryChannels{
    DeliveryChannel{kEmailChannel, &CareSettings::alertEmail, sendMail, false},
    DeliveryChannel{kWebhookChannel, &CareSettings::alertWebhook, postWebhook, true}};

} // namespace fivefold
