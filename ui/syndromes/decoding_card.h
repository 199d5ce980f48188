#pragma once

#include "core/service/api/snapshot.h"
#include "ui/widgets/card.h"

class QScrollArea;

namespace fivefold::ui {

class StepList;

/// How one damaged block was decoded, in the real decoder's steps.
class DecodingCard : public Card {
    Q_OBJECT

public:
    explicit DecodingCard(QWidget* parent = nullptr);

    void explain(const Damage& damage, const Geometry& geometry);
    void showHint(const QString& hint);

private:
    Label* hint_;
    StepList* steps_;
    QScrollArea* area_;
};

} // namespace fivefold::ui
