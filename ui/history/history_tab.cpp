#include "ui/history/history_tab.h"

#include "core/service/client/background.h"
#include "ui/history/error_chart.h"
#include "ui/history/history_rows.h"
#include "ui/widgets/card.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/file_chooser.h"

#include <QLineEdit>
#include <QScrollBar>
#include <QTabWidget>

namespace fivefold::ui {
namespace {

constexpr int kEventsPerPage = 200;
constexpr std::array<std::int64_t, 5> kPeriodHours{0, 1, 24, 7 * 24, 30 * 24};
/// The entries of the kind's list that come before the kinds themselves.
constexpr int kKindListOffset = 2;

} // namespace

HistoryTab::HistoryTab(ArrayActions& actions, QWidget* parent)
    : ArrayTab(actions, parent),
      period_(makeChoice("period", tr("Period"),
                         {tr("All time"), tr("Last hour"), tr("Last day"), tr("Last 7 days"), tr("Last 30 days")})),
      member_(makeChoice("member", tr("Member"), {tr("All members")})),
      kind_(makeChoice("kind", tr("Kind of event"), {tr("All events"), tr("Problems only")})), search_(new QLineEdit),
      chart_(new ErrorChart), members_(makeMemberTable()), events_(makeEventTable()), runs_(makeRunTable()),
      corrections_(makeCorrectionTable()), smart_(makeSmartTable()), sortNote_(makeParagraph({}, Tone::Muted)) {
    auto* chartCard = new Card(tr("Bad blocks"), tr("A steepening line is a drive getting worse"));
    chartCard->body()->addWidget(chart_, 1);
    auto* memberCard = new Card;
    memberCard->body()->addWidget(members_, 1);
    memberCard->setFixedWidth(290);
    column()->addLayout(makeFilters());
    column()->addLayout(makeRow({chartCard, memberCard}, kCardSpacing), 1);
    column()->addWidget(makeRecords(), 2);

    connect(events_, &Table::sortChanged, this, &HistoryTab::filterChanged);
    connect(events_, &Table::endReached, this, [this] {
        if (const std::int64_t beforeId = std::exchange(nextPageBefore_, 0); beforeId != 0) {
            loadEvents(beforeId);
        }
    });
}

QLayout* HistoryTab::makeFilters() {
    for (int kind = 0; kind < kEventKindCount; ++kind) {
        kind_->addItem(eventKindText(static_cast<EventKind>(kind)));
    }
    search_->setObjectName("search");
    search_->setPlaceholderText(tr("Search events"));
    search_->setAccessibleName(search_->placeholderText());
    search_->setMaxLength(200);
    for (QComboBox* choice : {period_, member_, kind_}) {
        connect(choice, &QComboBox::currentIndexChanged, this, &HistoryTab::filterChanged);
    }
    connect(search_, &QLineEdit::textChanged, this, &HistoryTab::filterChanged);
    QPushButton* save = makeButton(tr("Export CSV…"), "exportCsv");
    connect(save, &QPushButton::clicked, this, &HistoryTab::exportEvents);
    return makeRow({period_, member_, kind_, search_, save});
}

QWidget* HistoryTab::makeRecords() {
    auto* tabs = new QTabWidget;
    tabs->setObjectName("records");
    auto* eventPage = new QWidget;
    eventPage->setLayout(makeColumn({events_, sortNote_}, 4));
    sortNote_->hide();
    tabs->addTab(eventPage, events_->accessibleName());
    for (Table* table : {runs_, corrections_, smart_}) {
        tabs->addTab(table, table->accessibleName());
    }
    auto* card = new Card;
    card->body()->addWidget(tabs, 1);

    // A row has room for only the start of a long message.
    Label* message = makeParagraph();
    message->setTextInteractionFlags(Qt::TextSelectableByMouse);
    card->body()->addWidget(message);
    message->hide();
    const auto showMessage = [this, tabs, message] {
        const QModelIndexList selected = events_->selectionModel()->selectedRows(events_->model()->columnCount() - 1);
        message->showText(tabs->currentIndex() == 0 && !selected.isEmpty() ? selected.first().data().toString()
                                                                           : QString());
    };
    connect(events_, &Table::selectedKeyChanged, message, showMessage);
    connect(tabs, &QTabWidget::currentChanged, message, showMessage);
    return card;
}

EventFilter HistoryTab::filter() const {
    const std::int64_t hours = kPeriodHours.at(period_->currentIndex());
    EventFilter filter{.sinceMs = hours == 0 ? 0 : nowMs() - hours * 3'600'000,
                       .member = Role::parse(member_->currentText().toStdString()),
                       .atLeast = kind_->currentIndex() == 1 ? Severity::Attention : Severity::Good,
                       .text = search_->text().trimmed().toStdString(),
                       .limit = events_->isSorted() ? kMaxEventsPerPage : kEventsPerPage};
    if (kind_->currentIndex() >= kKindListOffset) {
        filter.kinds = {static_cast<EventKind>(kind_->currentIndex() - kKindListOffset)};
    }
    return filter;
}

void HistoryTab::display(const Snapshot& snapshot) {
    // Members are only ever added, and before the parity.
    for (int index = 0; member_->count() <= std::ssize(snapshot.array.members); ++index) {
        if (const QString name = qt(snapshot.array.members.at(index).role.name());
            member_->itemText(index + 1) != name) {
            member_->insertItem(index + 1, name);
        }
    }
    const std::int64_t newestId = snapshot.recentEvents.empty() ? 0 : snapshot.recentEvents.front().id;
    const bool isDue = !sinceLoad_.isValid() || sinceLoad_.hasExpired(restMs_ + (newestId != newestId_ ? 0 : 10'000));
    // Fresh rows would move those that the reader has scrolled down to.
    if (isDue && !isLoading_ && events_->verticalScrollBar()->value() == 0) {
        newestId_ = newestId;
        reload();
    }
}

void HistoryTab::filterChanged() {
    events_->scrollToTop();
    reload();
}

void HistoryTab::reload() {
    request_.next();
    isLoading_ = true;
    sinceLoad_.start();
    nextPageBefore_ = 0;
    loadEvents(0);
    const EventFilter wanted = filter();
    array().link().send(QueryTrends{.sinceMs = wanted.sinceMs, .member = wanted.member}, this,
                        request_.guard([this](const Result<Trends>& reply) { displayTrends(reply); }));
}

void HistoryTab::displayTrends(const Result<Trends>& reply) {
    const Trends trends = reply.value_or(Trends());
    chart_->setTrends(trends, nowMs());
    if (!reply) {
        chart_->setEmptyText(tr("The history cannot be read"));
    }
    const auto makeRows = [trends] {
        return std::array{memberRows(trends), runRows(trends), correctionRows(trends), smartRows(trends)};
    };
    const auto fillTables = [this](const auto& rows) {
        for (std::size_t index = 0; Table * table : {members_, runs_, corrections_, smart_}) {
            table->setRows(rows.at(index++));
        }
        isLoading_ = false;
        // A long history is slow to sum, and must not keep a core busy while events pour in.
        restMs_ = std::max<qint64>(500, 5 * sinceLoad_.restart());
    };
    runInBackground(this, makeRows, request_.guard(fillTables));
}

void HistoryTab::loadEvents(std::int64_t beforeId) {
    EventFilter page = filter();
    page.beforeId = beforeId;
    const auto take = [this, beforeId](const Result<std::vector<Event>>& events) {
        if (!events) {
            events_->setRows({});
            events_->setEmptyText(tr("The history cannot be read. The array's data does not depend on it.") + '\n' +
                                  qt(events.error().message));
            return;
        }
        events_->setEmptyText(tr("No event matches."));
        if (beforeId == 0) {
            events_->setRows(eventRows(*events));
        } else {
            events_->appendRows(eventRows(*events));
        }
        // In a sorted table, another page would fall among the rows that the reader has passed.
        nextPageBefore_ = !events_->isSorted() && events->size() == kEventsPerPage ? events->back().id : 0;
        sortNote_->showText(
            events->size() == kMaxEventsPerPage
                ? tr("Only the newest %L1 events that match are sorted. Narrow the filter to reach others.")
                      .arg(kMaxEventsPerPage)
                : QString());
    };
    array().link().send(QueryEvents{page}, this, request_.guard(take));
}

void HistoryTab::exportEvents() {
    const auto save = [this](const QString& path) {
        array().link().exportHistory(
            filter(), path.toStdString(), this, [this, path](const Result<std::uint64_t>& rows) {
                if (rows) {
                    array().announce(Tone::Good, tr("Exported %L1 event(s).", nullptr, pluralCount(*rows)).arg(*rows),
                                     path);
                } else {
                    array().reportFailure(tr("The history was not exported."), rows.error());
                }
            });
    };
    chooseWhereToSave(this, tr("Export the events that match"), "history", {tr("Table (*.csv)")}, save);
}

} // namespace fivefold::ui
