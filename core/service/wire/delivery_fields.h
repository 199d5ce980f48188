#pragma once

#include "core/service/api/delivery.h"
#include "core/service/wire/cbor.h"

namespace fivefold::wire {

FIVEFOLD_FIELDS(DeliveryView, channel, target, waiting, problem, deliveredMs, nextTryMs);

} // namespace fivefold::wire
