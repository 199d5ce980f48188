#pragma once

#include "ui/actions/array_actions.h"

#include <QWidget>

class QVBoxLayout;

namespace fivefold::ui {

/// One of an array's four tabs: a column of cards that scrolls. Only the tab in view is given snapshots.
class ArrayTab : public QWidget {
    Q_OBJECT

public:
    virtual void display(const Snapshot& snapshot) = 0;

protected:
    ArrayTab(ArrayActions& actions, QWidget* parent);

    [[nodiscard]] ArrayActions& array() const { return actions_; }
    [[nodiscard]] QVBoxLayout* column() const { return column_; }

private:
    ArrayActions& actions_;
    QVBoxLayout* column_;
};

} // namespace fivefold::ui
