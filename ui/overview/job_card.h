#pragma once

#include "ui/actions/array_actions.h"
#include "ui/widgets/card.h"

class QPushButton;

namespace fivefold::ui {

class OffsetMap;

/// Long work: its progress, speed and time left, or how the last went, over the map.
class JobCard : public Card {
    Q_OBJECT

public:
    explicit JobCard(ArrayActions& actions);

    void display(const Snapshot& snapshot);
    [[nodiscard]] OffsetMap* map() const { return map_; }

private:
    OffsetMap* map_;
    QPushButton* fullSpeed_;
    QPushButton* cancel_;
};

} // namespace fivefold::ui
