#pragma once

#include "ui/actions/array_tab.h"

class QPushButton;

namespace fivefold::ui {

class ArrayNotes;
class Banner;
class BayView;
class DamagedFilesCard;
class FilesystemCard;
class JobCard;
class ProtectionMeter;
class RateChart;

/// Shows whether the data is safe, and what to do next.
class OverviewTab : public ArrayTab {
    Q_OBJECT

public:
    OverviewTab(ArrayActions& actions, QWidget* parent);
    void display(const Snapshot& snapshot) override;

signals:
    void damageChosen(fivefold::Role member, fivefold::Range stripes);

private:
    QLayout* makeFoot();

    Headline headline_; ///< As shown, so that the button does what it says.
    DamagedFilesCard* damagedFiles_ = nullptr;
    FilesystemCard* filesystem_ = nullptr;
    Banner* banner_;
    ProtectionMeter* meter_;
    QPushButton* next_;
    BayView* bays_;
    ArrayNotes* notes_;
    JobCard* job_;
    RateChart* damageRate_;
    Table* events_;
};

} // namespace fivefold::ui
