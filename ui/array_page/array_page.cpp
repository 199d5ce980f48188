#include "ui/array_page/array_page.h"

#include "ui/actions/array_menus.h"
#include "ui/dialogs/alerts_dialog.h"
#include "ui/dialogs/delivery_banner.h"
#include "ui/dialogs/demo_picture_dialog.h"
#include "ui/history/history_tab.h"
#include "ui/member/member_page.h"
#include "ui/overview/overview_tab.h"
#include "ui/simulate/simulate_tab.h"
#include "ui/syndromes/syndromes_tab.h"

#include <QStackedWidget>
#include <QTimer>

namespace fivefold::ui {
namespace {

/// The first that is allowed, or else the last, to show disabled.
Action firstAllowed(const Snapshot& snapshot, std::initializer_list<Action> choices) {
    const auto* found = std::ranges::find_if(choices, [&](Action action) { return allows(snapshot.allowed, action); });
    return found == choices.end() ? *std::prev(found) : *found;
}

} // namespace

ArrayPage::ArrayPage(const KnownArray& array, ArrayLink& link, Machine& machine, QWidget* parent)
    : QWidget(parent), actions_(new ArrayActions(link, machine, array.isDemo, this)),
      header_(new PageHeader(qt(array.name))), alerts_(makeButton({}, "alerts")),
      picture_(makeButton(tr("Read the picture"), "picture")), volume_(makeButton({}, "volume")),
      work_(makeButton({}, "work")),
      more_(makeMenuButton(tr("More"), "more", [this](QMenu* menu) { fillMoreMenu(menu); })),
      tabBar_(makePageTabs(tr("Views of the array"), {tr("Overview"), tr("Simulate"), tr("Syndromes"), tr("History")},
                           this)),
      linkBanner_(new Banner(TextStyle::Strong)), stack_(new QStackedWidget) {
    buildHeader();
    tabBar_->setFont(themeFont(TextStyle::Body, 1.08));
    QVBoxLayout* top = makeColumn({header_, tabBar_, linkBanner_, new DeliveryBanner(*actions_)}, 6);
    top->setContentsMargins(kPageMargin, 14, kPageMargin, 0);
    QVBoxLayout* column = makeColumn({}, 10);
    column->addLayout(top);
    column->addWidget(stack_, 1);
    setLayout(column);

    connect(tabBar_, &QTabBar::currentChanged, this, [this] {
        isMemberShown_ = false;
        refresh();
    });
    connect(tabBar_, &QTabBar::tabBarClicked, this, [this](int index) {
        if (isMemberShown_ && index == tabBar_->currentIndex()) {
            leaveMember();
        }
    });
    connect(&link, &ArrayLink::changed, this, &ArrayPage::refresh);
}

void ArrayPage::buildHeader() {
    for (QPushButton* button : {alerts_, picture_, volume_, work_, more_}) {
        header_->addControl(button);
    }
    for (QPushButton* button : {alerts_, picture_, volume_, work_}) {
        button->hide();
    }
    connect(alerts_, &QPushButton::clicked, this, [this] { (new AlertsDialog(*actions_))->open(); });
    connect(picture_, &QPushButton::clicked, this, [this] { (new DemoPictureDialog(*actions_))->open(); });
    connect(volume_, &QPushButton::clicked, this, [this] { actions_->perform(volumeAction_); });
    connect(work_, &QPushButton::clicked, this, [this] { actions_->perform(workAction_); });
}

void ArrayPage::fillMoreMenu(QMenu* menu) {
    if (actions_->snapshot()) {
        fillArrayMenu(*actions_, menu);
    }
    menu->addAction(tr("Forget this array…"), this, &ArrayPage::forgetWanted);
}

void ArrayPage::showTab(Tab tab) {
    tabBar_->setCurrentIndex(static_cast<int>(tab));
}

ArrayPage::Tab ArrayPage::currentTab() const {
    return static_cast<Tab>(tabBar_->currentIndex());
}

void ArrayPage::showEvent(QShowEvent* /*event*/) {
    refresh();
}

ArrayTab* ArrayPage::tabAt(Tab tab) {
    ArrayTab*& made = tabs_.at(static_cast<std::size_t>(tab));
    if (made != nullptr) {
        return made;
    }
    if (tab == Tab::Overview) {
        auto* overview = new OverviewTab(*actions_, stack_);
        connect(overview, &OverviewTab::damageChosen, this, [this](Role member, Range stripes) {
            auto* syndromes = static_cast<SyndromesTab*>(tabAt(Tab::Syndromes));
            showTab(Tab::Syndromes);
            syndromes->selectDamage(member, stripes);
        });
        connect(overview, &OverviewTab::memberChosen, this, &ArrayPage::showMember);
        made = overview;
    } else if (tab == Tab::Simulate) {
        made = new SimulateTab(*actions_, stack_);
    } else if (tab == Tab::Syndromes) {
        made = new SyndromesTab(*actions_, stack_);
    } else {
        made = new HistoryTab(*actions_, stack_);
    }
    stack_->addWidget(made);
    return made;
}

void ArrayPage::showMember(Role member) {
    if (memberPage_ == nullptr) {
        memberPage_ = new MemberPage(*actions_, stack_);
        stack_->addWidget(memberPage_);
        connect(memberPage_, &MemberPage::left, this, &ArrayPage::leaveMember);
    }
    memberPage_->setMember(member);
    isMemberShown_ = true;
    refresh();
    memberPage_->takeFocus();
}

void ArrayPage::leaveMember() {
    isMemberShown_ = false;
    refresh();
    static_cast<OverviewTab*>(tabAt(Tab::Overview))
        ->focusBay(memberPage_->member().index(actions_->snapshot()->array.geometry.dataCount()));
}

void ArrayPage::refresh() {
    if (!isVisible()) {
        return;
    }
    const SnapshotPtr snapshot = actions_->snapshot();
    const std::optional<Error> error = actions_->link().error();
    linkBanner_->setVisible(error || !snapshot);
    if (error) {
        linkBanner_->setMessage(Tone::Danger,
                                snapshot ? tr("Out of touch with the array. What is shown may be out of date.")
                                         : tr("The array cannot be opened. Nothing on it was changed."),
                                qt(error->message));
    } else if (!snapshot) {
        linkBanner_->setMessage(Tone::Accent, tr("Opening the array…"),
                                tr("Reading the members' labels and the journal."));
    }
    tabBar_->setEnabled(snapshot != nullptr);
    if (snapshot) {
        displayHeader(*snapshot);
        const bool isNew = tabs_.at(tabBar_->currentIndex()) == nullptr;
        ArrayTab* tab = isMemberShown_ ? memberPage_ : tabAt(currentTab());
        tab->display(*snapshot);
        if (isNew) {
            // Making a tab and showing it are both slow, so input is handled between the two.
            QTimer::singleShot(kEventLoopPause, this, &ArrayPage::refresh);
        } else {
            bringToFront(stack_, tab);
        }
    }
}

void ArrayPage::displayHeader(const Snapshot& snapshot) {
    const Geometry& geometry = snapshot.array.geometry;
    const QString server = qt(actions_->machine().serverName());
    header_->setTitle(server.isEmpty() ? qt(snapshot.array.name) : tr("%1 on %2").arg(qt(snapshot.array.name), server));
    const QString pattern =
        geometry.hasChecksums
            ? tr("%n data + %1 parity, with checksums  ·  %2 of %3 written", nullptr, geometry.dataCount())
            : tr("%n data + %1 parity  ·  %2 of %3 written", nullptr, geometry.dataCount());
    header_->setNote(
        pattern.arg(kParityCount).arg(sizeText(snapshot.array.writtenBytes), sizeText(geometry.volumeBytes())));

    const auto fresh = std::ranges::count(snapshot.alerts, false, &Alert::isAcknowledged);
    alerts_->setVisible(!snapshot.alerts.empty());
    alerts_->setText(fresh > 0 ? tr("%Ln alert(s)", nullptr, pluralCount(fresh)) : tr("Alerts"));
    setButtonKind(alerts_, fresh > 0 ? ButtonKind::Attention : ButtonKind::Normal);

    volumeAction_ = firstAllowed(snapshot, {Action::Detach, Action::Attach});
    workAction_ = firstAllowed(snapshot, {Action::Pause, Action::Resume, Action::Scrub});
    for (const auto& [button, action] : {std::pair{volume_, volumeAction_}, std::pair{work_, workAction_}}) {
        button->setText(actions_->labelOf(action));
        button->setEnabled(allows(snapshot.allowed, action));
    }
    // The demo offers its picture in place of Attach, which stays in the More menu.
    work_->setToolTip(workAction_ == Action::Scrub
                          ? tr("Reads all that is stored, checks it against the parity, and repairs it.")
                          : QString());
    picture_->setVisible(actions_->isDemo());
    volume_->setVisible(!actions_->isDemo() || volumeAction_ == Action::Detach);
    work_->show();
}

} // namespace fivefold::ui
