#include "core/service/api/delivery.h"

namespace fivefold {

Message DeliveryView::warning() const {
    if (problem.empty()) {
        return {};
    }
    Message text = channel == kEmailChannel ? Message::tr("Delivery of alerts by mail to {} failed.", target)
                                            : Message::tr("Delivery of alerts to the webhook {} failed.", target);
    text.append(problem);
    if (waiting > 0) {
        text.append(nextTryMs != 0
                        ? Message::trn("{n} alert waits, and will be retried.", "{n} alerts wait, and will be retried.",
                                       waiting)
                        : Message::trn("{n} alert waits for a service or a window to open the array.",
                                       "{n} alerts wait for a service or a window to open the array.", waiting));
    }
    return text;
}

} // namespace fivefold
