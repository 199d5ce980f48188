#pragma once

#include "app/ctl/output.h"
#include "core/history/records.h"
#include "core/service/api/delivery.h"

namespace fivefold::ctl {

inline QJsonObject deliveryJson(const DeliveryView& delivery) {
    const auto timeOrNull = [](std::int64_t timeMs) { return textOrNull(timeMs == 0 ? "" : formatTime(timeMs)); };
    return {{"channel", jsonOf(delivery.channel)},
            {"target", jsonOf(delivery.target)},
            {"failing", !delivery.problem.empty()},
            {"error", textOrNull(delivery.problem.english())},
            {"waiting", jsonOf(delivery.waiting)},
            {"next_try", timeOrNull(delivery.nextTryMs)},
            {"last_delivered", timeOrNull(delivery.deliveredMs)}};
}

} // namespace fivefold::ctl
