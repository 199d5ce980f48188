#pragma once

#include "core/text/message.h"

#include <cstdint>

namespace fivefold {

/// How the alerts that go one way, such as by mail, are getting through.
struct DeliveryView {
    std::string channel;
    Message problem; ///< Empty while nothing waits to be sent again.
};

} // namespace fivefold
