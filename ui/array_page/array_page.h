#pragma once

#include "core/service/catalogue/catalogue.h"
#include "ui/actions/array_tab.h"
#include "ui/widgets/banner.h"

class QMenu;
class QPushButton;
class QStackedWidget;
class QTabBar;

namespace fivefold::ui {

class MemberPage;

/// One array: its title, its buttons, its four tabs and a member's page. The link and the machine outlive it.
class ArrayPage : public QWidget {
    Q_OBJECT

public:
    enum class Tab { Overview, Simulate, Syndromes, History };

    ArrayPage(const KnownArray& array, ArrayLink& link, Machine& machine, QWidget* parent = nullptr);

    void showTab(Tab tab);
    [[nodiscard]] Tab currentTab() const;

signals:
    void forgetWanted();

protected:
    void showEvent(QShowEvent* event) override;

private:
    void buildHeader();
    void fillMoreMenu(QMenu* menu);
    void refresh();
    void showMember(Role member);
    void leaveMember();
    void displayHeader(const Snapshot& snapshot);
    /// Makes the tab when it is first wanted, which keeps the start short.
    ArrayTab* tabAt(Tab tab);

    ArrayActions* actions_;
    PageHeader* header_;
    QPushButton* alerts_;
    QPushButton* picture_;
    QPushButton* volume_;
    QPushButton* work_;
    QPushButton* more_;
    QTabBar* tabBar_;
    Banner* linkBanner_;
    QStackedWidget* stack_;
    std::array<ArrayTab*, 4> tabs_{};
    MemberPage* memberPage_ = nullptr;
    bool isMemberShown_ = false; ///< In the place of Overview.
    Action volumeAction_ = Action::Attach;
    Action workAction_ = Action::Scrub;
};

} // namespace fivefold::ui
