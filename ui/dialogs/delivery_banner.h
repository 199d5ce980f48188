#pragma once

#include "ui/array/array_context.h"
#include "ui/widgets/banner.h"

namespace fivefold::ui {

/// Shows itself while an array's alerts are not getting through, and leads to the dialog that sets where they go.
class DeliveryBanner : public Banner {
    Q_OBJECT

public:
    explicit DeliveryBanner(ArrayContext& context);
};

} // namespace fivefold::ui
