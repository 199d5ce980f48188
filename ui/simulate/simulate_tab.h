#pragma once

#include "ui/actions/array_tab.h"
#include "ui/simulate/trial.h"

class QMenu;
class QPushButton;

namespace fivefold::ui {

class Banner;
class BayView;
class Card;
class ComparisonCard;
class DrillBanner;
class FaultTools;
class ProtectionMeter;
class SandboxCard;

/// Shows what would happen if the marked members were lost or wrong. The marks add to the faults that the array really
/// has.
class SimulateTab : public ArrayTab {
    Q_OBJECT

public:
    SimulateTab(ArrayActions& actions, QWidget* parent);
    void display(const Snapshot& snapshot) override;

protected:
    void resizeEvent(QResizeEvent* event) override;

private:
    enum class Mark { Lost, Lying };

    void refresh();
    void clearMarks();
    void clickBay(int index);
    void fillDomainMenu(QMenu* menu);
    void pullDomain(const std::vector<Role>& members);
    [[nodiscard]] Faults faultsOf(const Snapshot& snapshot) const;
    void displayBays(const Snapshot& snapshot);

    void startTrial(int dataCount, const Faults& faults);
    void displayTrial(const Trial& trial, int dataCount);
    void startDrill();
    void usePicture(const QString& path);

    Scheme scheme_; ///< The array's own.
    Banner* verdict_;
    ProtectionMeter* meter_;
    Card* bayCard_;
    BayView* bays_;
    QPushButton* domain_;
    QPushButton* clear_;
    QPushButton* drill_;
    DrillBanner* drillResult_;
    ComparisonCard* comparison_;
    FaultTools* tools_ = nullptr; ///< These two exist only for a sandbox.
    SandboxCard* sandbox_ = nullptr;

    std::map<Role, Mark> marks_;
    QImage picture_;
    std::optional<std::pair<int, Faults>> tried_; ///< The data count and faults of the latest trial.
    bool isTrying_ = false;
    MemberSet fatalNext_;
};

} // namespace fivefold::ui
