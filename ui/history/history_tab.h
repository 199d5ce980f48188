#pragma once

#include "ui/actions/array_tab.h"
#include "ui/widgets/latest_request.h"

#include <QElapsedTimer>

class QComboBox;
class QLineEdit;

namespace fivefold::ui {

class ErrorChart;
class Label;

/// The event log, and each member's errors over time.
class HistoryTab : public ArrayTab {
    Q_OBJECT

public:
    HistoryTab(ArrayActions& actions, QWidget* parent);
    void display(const Snapshot& snapshot) override;

private:
    QLayout* makeFilters();
    QWidget* makeRecords();
    [[nodiscard]] EventFilter filter() const;
    void filterChanged();
    void reload();
    void displayTrends(const Result<Trends>& reply);
    void loadEvents(std::int64_t beforeId);
    void exportEvents();

    QComboBox* period_;
    QComboBox* member_;
    QComboBox* kind_;
    QLineEdit* search_;
    ErrorChart* chart_;
    Table* members_;
    Table* events_;
    Table* runs_;
    Table* corrections_;
    Table* smart_;
    Label* sortNote_;

    LatestRequest request_;
    bool isLoading_ = false;
    std::int64_t newestId_ = -1;
    std::int64_t nextPageBefore_ = 0; ///< Zero while there is no further page to ask for.
    QElapsedTimer sinceLoad_;
    qint64 restMs_ = 0;
};

} // namespace fivefold::ui
