#include "ui/array/job_progress.h"

#include "core/service/api/wording.h"
#include "ui/array/wording.h"

namespace fivefold::ui {

namespace {

QStringList outcomeOf(const JobView& job) {
    const JobReport& report = job.report;
    if (job.error) {
        return {qt(job.error->message)};
    }
    if (job.kind == JobKind::Grow) {
        return {};
    }
    if (job.kind == JobKind::Drill) {
        return {QObject::tr("%1 checked").arg(blocksText(job.drill.blocksChecked)),
                job.drill.passed() ? QObject::tr("passed") : QObject::tr("not passed")};
    }
    QStringList parts{QObject::tr("%1 checked").arg(blocksText(report.blocksChecked))};
    if (report.blocksRepaired > 0) {
        parts << QObject::tr("%L1 repaired", nullptr, pluralCount(report.blocksRepaired)).arg(report.blocksRepaired);
    }
    if (report.blocksDamaged > report.blocksRepaired) {
        parts << QObject::tr("%L1 to repair", nullptr, pluralCount(report.blocksDamaged - report.blocksRepaired))
                     .arg(report.blocksDamaged - report.blocksRepaired);
    }
    if (report.blocksUncorrectable > 0) {
        parts << QObject::tr("%L1 uncorrectable", nullptr, pluralCount(report.blocksUncorrectable))
                     .arg(report.blocksUncorrectable);
    }
    if (!report.badChecksumPages.empty()) {
        parts << QObject::tr("damaged checksums");
    }
    if (report.blocksGivenChecksums > 0) {
        parts << QObject::tr("new checksums for %1").arg(blocksText(report.blocksGivenChecksums));
    }
    if (const std::uint64_t without = report.blocksWithoutChecksums; without > report.blocksGivenChecksums) {
        parts << QObject::tr("no checksums for %1").arg(blocksText(without - report.blocksGivenChecksums));
    }
    if (parts.size() == 1) {
        parts << QObject::tr("no damage");
    }
    return parts;
}

} // namespace

QString progressText(const JobView& job) {
    QStringList parts;
    if (job.state != JobState::Running) {
        parts << jobStateText(job.state);
    }
    if (job.hasEnded()) {
        return (parts + outcomeOf(job)).join("  ·  ");
    }

    parts << QObject::tr("%1%").arg(percentOf(job));
    if (job.state == JobState::Running) {
        const QString rate = rateText(job.bytesPerSecond);
        parts << (job.limitBytesPerSecond > 0 ? QObject::tr("%1 (limited)").arg(rate) : rate);
        if (job.secondsLeft) {
            parts << QObject::tr("about %1 left").arg(qt(Message::duration(*job.secondsLeft)));
        }
    }
    return parts.join("  ·  ");
}

} // namespace fivefold::ui
