#pragma once

#include "core/service/api/snapshot.h"
#include "ui/widgets/card.h"

class QFormLayout;

namespace fivefold::ui {

/// Which drive a member is, where it sits, and its errors. It keeps showing them while the drive is missing.
class DriveCard : public Card {
    Q_OBJECT

public:
    DriveCard();
    void display(const MemberStatus& member, const MemberView& view);

private:
    QFormLayout* form_;
    std::vector<Label*> values_;
};

} // namespace fivefold::ui
