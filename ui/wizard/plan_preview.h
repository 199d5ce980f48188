#pragma once

#include "core/service/catalogue/creation.h"
#include "ui/widgets/bay_view.h"
#include "ui/widgets/card.h"

namespace fivefold::ui {

/// The bays, the capacity and the protection that a plan would give.
class PlanPreview : public Card {
    Q_OBJECT

public:
    explicit PlanPreview(QWidget* parent = nullptr);
    /// Null while the plan makes no array.
    void display(const ArrayPreview* preview, bool showsBays = false);
    void hideBays() { bays_->hide(); }

private:
    BayView* bays_;
    Label* forecast_;
    std::array<Label*, 3> figures_{};
    std::array<Label*, 3> captions_{};
};

} // namespace fivefold::ui
