#pragma once

#include "core/service/api/snapshot.h"
#include "ui/widgets/card.h"

namespace fivefold::ui {

class ThroughputChart;

/// What the volume's users read and write. Scrubs and rebuilds do not count.
class ThroughputCard : public Card {
    Q_OBJECT

public:
    ThroughputCard();
    void display(const Snapshot& snapshot);

private:
    ThroughputChart* chart_;
    Label* read_; ///< These two are also the chart's legend.
    Label* written_;
};

} // namespace fivefold::ui
