#pragma once

#include "ui/actions/array_actions.h"

#include <QWidget>

class QMenu;
class QPushButton;

namespace fivefold::ui {

/// What can be done with a member now.
class MemberButtons : public QWidget {
    Q_OBJECT

public:
    explicit MemberButtons(ArrayActions& actions);
    void display(const Snapshot& snapshot, int index);

private:
    void toggleLocating();
    void fillFaultMenu(QMenu* menu);

    ArrayActions& actions_;
    Role member_;
    bool isLocating_ = false;
    QPushButton* locate_;
    QPushButton* place_;
    QPushButton* faults_; ///< For a sandbox.
    std::map<Action, QPushButton*> buttons_;
};

} // namespace fivefold::ui
