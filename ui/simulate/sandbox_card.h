#pragma once

#include "ui/actions/array_actions.h"
#include "ui/widgets/card.h"
#include "ui/widgets/controls.h"

namespace fivefold::ui {

/// The random storm, and the ways to heal a sandbox.
class SandboxCard : public Card {
    Q_OBJECT

public:
    explicit SandboxCard(ArrayActions& actions);
    void display(const Snapshot& snapshot);

signals:
    void wasReset();

private:
    QSpinBox* rate_;
    QSpinBox* seed_;
    QPushButton* storm_;
    QPushButton* scrub_;
    QPushButton* replace_;
    Label* state_;
    std::vector<Role> lost_;
    bool isStormy_ = false;
};

} // namespace fivefold::ui
