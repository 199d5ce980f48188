#include "ui/overview/job_card.h"

#include "core/service/api/wording.h"
#include "ui/array/job_progress.h"
#include "ui/overview/offset_map.h"
#include "ui/widgets/controls.h"

namespace fivefold::ui {
namespace {

QString idleText(const Snapshot& snapshot) {
    const std::int64_t last = snapshot.array.scrub.lastFinishedAt;
    const QString past =
        last == 0 ? JobCard::tr("None yet") : JobCard::tr("Last finished %1").arg(clockText(last * 1000));
    const int days = snapshot.care.scrubEveryDays;
    return past + "  ·  " +
           (days == 0 ? JobCard::tr("not scheduled") : JobCard::tr("runs every %Ln day(s)", nullptr, days));
}

} // namespace

JobCard::JobCard(ArrayActions& actions)
    : Card(tr("Scrub")), map_(new OffsetMap), fullSpeed_(makeButton(tr("Full speed"), "fullSpeed", ButtonKind::Link)),
      cancel_(makeButton(tr("Cancel"), "cancelJob", ButtonKind::Link)) {
    addToHeader(fullSpeed_);
    addToHeader(cancel_);
    body()->addWidget(map_, 1);
    connect(cancel_, &QPushButton::clicked, this, [&actions] { actions.perform(Action::Cancel); });
    connect(fullSpeed_, &QPushButton::clicked, this,
            [&actions] { actions.run(SteerJob{JobOrder::Run, 0}, tr("The limit was not lifted.")); });
}

void JobCard::display(const Snapshot& snapshot) {
    const std::optional<JobView>& job = snapshot.job;
    setTitle(job ? qt(titleOf(*job)) : tr("Scrub"));
    setNote(job ? progressText(*job) : idleText(snapshot));
    fullSpeed_->setVisible(job && job->state == JobState::Running && job->limitBytesPerSecond > 0);
    cancel_->setVisible(allows(snapshot.allowed, Action::Cancel));
    map_->setMap(snapshot.map, snapshot.array.geometry, job && !job->hasEnded());
}

} // namespace fivefold::ui
