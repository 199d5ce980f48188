#pragma once

#include "core/service/api/snapshot.h"
#include "ui/widgets/card.h"

namespace fivefold::ui {

class Table;

/// The files that lie on the unreadable parts of the volume. It is hidden while nothing is lost.
class DamagedFilesCard : public Card {
    Q_OBJECT

public:
    DamagedFilesCard();

    void display(const Snapshot& snapshot);

private:
    Table* files_;
    Label* rest_;
    QPushButton* copy_;
    std::optional<DamagedFiles> shown_;
};

} // namespace fivefold::ui
