#include "ui/member/member_page.h"

#include "core/service/api/member_figures.h"
#include "core/service/api/places.h"
#include "core/service/api/wording.h"
#include "ui/array/bay_looks.h"
#include "ui/member/drive_card.h"
#include "ui/member/member_buttons.h"
#include "ui/member/peers_card.h"
#include "ui/member/smart_chart.h"
#include "ui/widgets/banner.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/note_list.h"

#include <QShortcut>

namespace fivefold::ui {
namespace {

constexpr int kMostMemberEvents = 200;

template <typename T>
QList<QPointF> smartPointsOf(const std::vector<SmartRecord>& records, std::optional<T> SmartReading::* field) {
    QList<QPointF> points;
    for (const SmartRecord& record : records) {
        if (const std::optional<T>& value = record.reading.*field) {
            points.append({static_cast<double>(record.timeMs), static_cast<double>(*value)});
        }
    }
    return points;
}

Role roleBeside(Role member, int distance, const Geometry& geometry) {
    const int count = geometry.memberCount();
    return Role::at((member.index(geometry.dataCount()) + distance + count) % count, geometry.dataCount());
}

} // namespace

MemberPage::MemberPage(ArrayActions& actions, QWidget* parent)
    : ArrayTab(actions, parent), back_(makeButton(tr("All members"), "back")),
      previous_(makeButton({}, "previousMember", ButtonKind::Link)),
      next_(makeButton({}, "nextMember", ButtonKind::Link)), banner_(new Banner), buttons_(new MemberButtons(actions)),
      notes_(new NoteList), drive_(new DriveCard), peers_(new PeersCard),
      temperature_(new SmartChart(tr("Temperature, °C"))), sectors_(new SmartChart(tr("Bad sectors, by SMART"))),
      events_(new Table("memberEvents", tr("Its events"), {tr("Time"), tr("Event")})) {
    for (QPushButton* button : {previous_, next_, back_}) {
        banner_->addControl(button);
    }
    QHBoxLayout* facts = makeRow({}, kCardSpacing);
    facts->addWidget(drive_, 1);
    facts->addWidget(peers_, 1);
    charts_ = makeCharts();
    column()->addWidget(banner_);
    column()->addWidget(buttons_);
    column()->addWidget(notes_);
    column()->addLayout(facts);
    column()->addWidget(charts_, 1);
    column()->addWidget(makeEvents(), 1);

    connect(back_, &QPushButton::clicked, this, &MemberPage::left);
    connect(previous_, &QPushButton::clicked, this, [this] { step(-1); });
    connect(next_, &QPushButton::clicked, this, [this] { step(1); });
    new QShortcut(Qt::Key_Escape, this, this, &MemberPage::left);
}

QWidget* MemberPage::makeCharts() {
    temperature_->setObjectName("temperature");
    sectors_->setObjectName("sectors");
    QHBoxLayout* row = makeRow({}, kCardSpacing);
    for (SmartChart* chart : {temperature_, sectors_}) {
        auto* card = new Card(chart->accessibleName());
        card->body()->addWidget(chart, 1);
        row->addWidget(card, 1);
    }
    auto* holder = new QWidget;
    holder->setLayout(row);
    return holder;
}

QWidget* MemberPage::makeEvents() {
    auto* card = new Card(events_->accessibleName());
    events_->setMinimumHeight(110);
    card->body()->addWidget(events_, 1);
    // A row has room for only the start of a long message.
    Label* message = makeParagraph();
    message->setTextInteractionFlags(Qt::TextSelectableByMouse);
    card->body()->addWidget(message);
    message->hide();
    connect(events_, &Table::selectedKeyChanged, message, [this, message] {
        message->showText(events_->selectionModel()->selectedRows(1).value(0).data().toString());
    });
    return card;
}

void MemberPage::setMember(Role member) {
    member_ = member;
    request_.next();
    isLoading_ = false;
    sinceLoad_.invalidate();
    displaySmart({});
    events_->setRows({});
    events_->setEmptyText(tr("Reading the history…"));
}

void MemberPage::takeFocus() {
    back_->setFocus();
}

void MemberPage::step(int distance) {
    const SnapshotPtr snapshot = array().snapshot();
    setMember(roleBeside(member_, distance, snapshot->array.geometry));
    display(*snapshot);
}

void MemberPage::display(const Snapshot& snapshot) {
    const Geometry& geometry = snapshot.array.geometry;
    // The array may have been opened again from older labels, from before it grew.
    if (!member_.existsWith(geometry.dataCount())) {
        setMember(Role::data(1));
    }
    const int index = member_.index(geometry.dataCount());
    const MemberStatus& member = snapshot.array.members.at(index);
    const MemberView& view = snapshot.members.at(index);
    const BayLook look = bayLookOf(member, view);
    banner_->setMessage(look.tone, tr("%1: %2").arg(qt(member_.name()), look.state),
                        !member.detail.empty() ? qt(member.detail)
                        : member_.isParity     ? tr("It holds parity.")
                                               : tr("It holds data."));
    previous_->setText("‹ " + qt(roleBeside(member_, -1, geometry).name()));
    next_->setText(qt(roleBeside(member_, 1, geometry).name()) + " ›");
    buttons_->display(snapshot, index);
    displayNotes(snapshot, index);
    drive_->display(member, view);
    peers_->display(snapshot, index);
    reloadIfDue(snapshot);
}

void MemberPage::displayNotes(const Snapshot& snapshot, int index) {
    std::vector<Note> notes;
    if (const Status known = checkKnowsPlaces(snapshot); !known) {
        notes.push_back({Tone::Warning, qt(known.error().message)});
    }
    if (const std::optional<Locating>& locating = snapshot.members.at(index).locating) {
        notes.push_back({Tone::Accent, qt(describeLocating(member_, *locating))});
    }
    notes_->setNotes(notes);
    notes_->setHidden(notes.empty());
}

void MemberPage::reloadIfDue(const Snapshot& snapshot) {
    const std::int64_t newestId = snapshot.recentEvents.empty() ? 0 : snapshot.recentEvents.front().id;
    // A SMART reading makes no event, so the history is also read now and then.
    if (isLoading_ || (sinceLoad_.isValid() && !sinceLoad_.hasExpired(newestId != newestEventId_ ? 1000 : 10'000))) {
        return;
    }
    newestEventId_ = newestId;
    isLoading_ = true;
    array().link().send(QueryEvents{{.member = member_, .limit = kMostMemberEvents}}, this,
                        request_.guard([this](const Result<std::vector<Event>>& events) { displayEvents(events); }));
    const MemberView view = snapshot.members.at(member_.index(snapshot.array.geometry.dataCount()));
    const auto takeTrends = [this, view](const Result<Trends>& trends) {
        displaySmart(readingsOfDrive(trends.value_or(Trends()), view));
        isLoading_ = false;
        sinceLoad_.start();
    };
    if (view.smart) {
        array().link().send(QueryTrends{.buckets = 1, .member = member_}, this, request_.guard(takeTrends));
    } else {
        takeTrends(Trends());
    }
}

void MemberPage::displaySmart(const std::vector<SmartRecord>& records) {
    charts_->setHidden(records.empty());
    temperature_->setLines({{{}, smartPointsOf(records, &SmartReading::temperatureCelsius)}});
    sectors_->setLines({{tr("Reallocated"), smartPointsOf(records, &SmartReading::reallocatedSectors)},
                        {tr("Pending"), smartPointsOf(records, &SmartReading::pendingSectors)},
                        {tr("Media errors"), smartPointsOf(records, &SmartReading::mediaErrors)}});
}

void MemberPage::displayEvents(const Result<std::vector<Event>>& events) {
    std::vector<TableRow> rows;
    for (const Event& event : events.value_or(std::vector<Event>())) {
        // An alert repeats the event that raised it.
        if (rows.empty() || rows.back().cells.back() != eventCell(event) || event.kind != EventKind::Member) {
            rows.push_back({QString::number(event.id), {clockCell(event.timeMs), eventCell(event)}});
        }
    }
    events_->setRows(std::move(rows));
    events_->setEmptyText(events ? tr("Nothing has happened to this member.") : qt(events.error().message));
}

} // namespace fivefold::ui
