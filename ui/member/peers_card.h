#pragma once

#include "core/service/api/snapshot.h"
#include "ui/widgets/card.h"

namespace fivefold::ui {

class PeerBars;

/// A member's throughput and latency, beside those of the other members.
class PeersCard : public Card {
    Q_OBJECT

public:
    PeersCard();
    void display(const Snapshot& snapshot, int index);

private:
    struct Gauge {
        QString pattern;
        Label* own = nullptr;
        Label* others = nullptr;
        PeerBars* bars = nullptr;
    };
    std::array<Gauge, 4> gauges_; ///< In the order of Figure.
};

} // namespace fivefold::ui
