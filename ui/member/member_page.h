#pragma once

#include "ui/actions/array_tab.h"
#include "ui/widgets/latest_request.h"

#include <QElapsedTimer>

class QPushButton;

namespace fivefold::ui {

class Banner;
class DriveCard;
class MemberButtons;
class NoteList;
class PeersCard;
class SmartChart;

/// Shows which drive a member is, and how it is doing. It opens from a bay, in the place of Overview.
class MemberPage : public ArrayTab {
    Q_OBJECT

public:
    MemberPage(ArrayActions& actions, QWidget* parent);

    /// Shows from the next display() on.
    void setMember(Role member);
    void takeFocus();
    [[nodiscard]] Role member() const { return member_; }
    void display(const Snapshot& snapshot) override;

signals:
    void left();

private:
    QWidget* makeCharts();
    QWidget* makeEvents();
    void step(int distance);
    void displayNotes(const Snapshot& snapshot, int index);
    void reloadIfDue(const Snapshot& snapshot);
    void displaySmart(const std::vector<SmartRecord>& records);
    void displayEvents(const Result<std::vector<Event>>& events);

    Role member_;
    QPushButton* back_;
    QPushButton* previous_;
    QPushButton* next_;
    Banner* banner_;
    MemberButtons* buttons_;
    NoteList* notes_;
    DriveCard* drive_;
    PeersCard* peers_;
    SmartChart* temperature_;
    SmartChart* sectors_;
    QWidget* charts_ = nullptr;
    Table* events_;

    LatestRequest request_;
    QElapsedTimer sinceLoad_;
    bool isLoading_ = false;
    std::int64_t newestEventId_ = 0;
};

} // namespace fivefold::ui
