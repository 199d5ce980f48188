#include "core/service/api/wording.h"

#include "core/service/api/condition.h"
#include "core/service/api/places.h"

namespace fivefold {
namespace {

std::uint64_t badChecksumPagesIn(const JobReport& report) {
    std::uint64_t total = 0;
    for (const auto& [role, pages] : report.badChecksumPages) {
        total += pages;
    }
    return total;
}

Message describeChecksumFindings(const JobReport& report) {
    const std::uint64_t pages = badChecksumPagesIn(report);
    const std::uint64_t without = report.blocksWithoutChecksums;
    return joinSentences(
        pages == 0 ? Message()
                   : Message::trn("{n} page of checksums was damaged.", "{n} pages of checksums were damaged.", pages),
        without == 0
            ? Message()
            : Message::trn("{n} block lacked a checksum, and {} got a new one.",
                           "{n} blocks lacked checksums, and {} got new ones.", without, report.blocksGivenChecksums));
}

Message describeFindings(const JobView& job) {
    const JobReport& report = job.report;
    const Message blocks = blockCount(report.blocksChecked);
    if (report.blocksUnchecked > 0) {
        return Message::tr(
            "{} read, {} uncorrectable. With no check left for them, {} could not be checked for wrong data.", blocks,
            report.blocksUncorrectable, report.blocksUnchecked);
    }
    if (report.blocksDamaged + report.blocksRepaired + report.blocksUncorrectable == 0) {
        return report.badChecksumPages.empty() ? Message::tr("{} checked, none damaged.", blocks)
                                               : Message::tr("{} checked, and their data is sound.", blocks);
    }
    return job.kind == JobKind::Check ? Message::tr("{} checked, {} damaged but repairable, {} uncorrectable.", blocks,
                                                    report.blocksDamaged, report.blocksUncorrectable)
                                      : Message::tr("{} checked, {} repaired, {} uncorrectable.", blocks,
                                                    report.blocksRepaired, report.blocksUncorrectable);
}

Message describeDrill(const Message& title, const DrillReport& drill) {
    if (!drill.lossIsSurvivable) {
        return Message::tr("{}: that loss would not be survived, as too few members would be left.", title);
    }
    const Message blocks = blockCount(drill.blocksChecked);
    if (drill.blocksFailed > 0) {
        return Message::tr("{}: that loss would cost {} of {}.", title, drill.blocksFailed, blocks);
    }
    return Message::tr("{}: that loss would be survived. {} rebuilt and found right.", title, blocks);
}

Message describeState(const MemberStatus& member) {
    switch (member.state) {
    case MemberState::Online:
        return member.isUnreliable ? Message::tr("{} is unreliable.", member.role)
                                   : Message::tr("{} is online.", member.role);
    case MemberState::Missing:
        return Message::tr("{} is missing.", member.role);
    case MemberState::Offline:
        return Message::tr("{} is offline.", member.role);
    case MemberState::Stale:
        return Message::tr("{} is stale.", member.role);
    case MemberState::Rebuilding:
        return Message::tr("{} is rebuilding.", member.role);
    case MemberState::Failed:
        break;
    }
    return Message::tr("{} has failed.", member.role);
}

} // namespace

Message joinSentences(const Message& first, const Message& second) {
    return Message::join({first, second});
}

Message blockCount(std::uint64_t count) {
    return Message::trn("{n} block", "{n} blocks", count);
}

Message nameOrCount(const std::vector<Role>& roles) {
    constexpr std::size_t kMostNamed = 8;
    return roles.size() > kMostNamed ? Message::trn("{n} member", "{n} members", roles.size())
                                     : Message::compose("{}", roles);
}

Message describeArrayState(ArrayState state) {
    if (state == ArrayState::Healthy) {
        return Message::tr("The array is healthy.");
    }
    return state == ArrayState::Degraded ? Message::tr("The array is degraded.") : Message::tr("The array is failed.");
}

Message describeMember(const MemberStatus& member) {
    const bool isNamedInDetail = member.detail.english().starts_with(member.role.name() + " ");
    return isNamedInDetail ? member.detail : joinSentences(describeState(member), member.detail);
}

Message nameDrive(const LastSeen& drive, const std::string& bay) {
    const Message details =
        Message::join({drive.model, drive.serial.empty() ? Message() : Message::tr("serial {}", drive.serial),
                       bay.empty() ? Message() : Message::tr("bay \"{}\"", bay)},
                      ", ");
    return details.empty() ? drive.path : Message::compose("{} ({})", drive.path, details);
}

Message describeLastSeen(const std::optional<LastSeen>& seen, const std::string& bay) {
    return seen ? Message::tr("Its drive was {}, and has been gone since {}.", nameDrive(*seen, bay),
                              formatTime(seen->leftMs))
                : Message();
}

Message describeWhichDrive(Role role, const MemberView& view) {
    const std::string& serial = view.drive.serial;
    const std::string bay = placeOf(view).bay;
    if (bay.empty()) {
        return serial.empty() ? Message() : Message::tr("{} has the serial {}.", role, serial);
    }
    return serial.empty() ? Message::tr("{} is in bay \"{}\".", role, bay)
                          : Message::tr("{} has the serial {}, and is in bay \"{}\".", role, serial, bay);
}

Message describeLocating(Role role, const Locating& locating) {
    const Message left = Message::duration(locating.secondsLeft);
    return locating.method == LocateMethod::Reads
               ? Message::tr("{} is being read in a rhythm for {}. Look for the activity light that is on for a second "
                             "and off for a second.",
                             role, left)
               : Message::tr("The locate light of {} is on for {}.", role, left);
}

Message describeSetAside(const SetAsideDevice& device) {
    return device.detail.english().contains(device.path) ? device.detail
                                                         : joinSentences(device.path + ".", device.detail);
}

Message describeLackOfSpace(const ArrayStatus& status) {
    if (status.outOfSpace.empty()) {
        return {};
    }
    return Message::tr("There is no space left for {}, so writes may fail. Free some space on the filesystem or pool "
                       "beneath, or trim the volume, as with fstrim.",
                       nameOrCount(status.outOfSpace));
}

Message describeChecksumGaps(const ChecksumGaps& gaps) {
    const Message contradicted =
        Message::tr("The checksums of {} are not the ones last recorded, so that data may be old, and reads of it "
                    "fail. Write over it from a backup, or salvage it, which copies it out unchecked. A scrub then "
                    "counts them anew.",
                    blockCount(gaps.contradicted));
    const Message unknown =
        Message::tr("The checksums of {} are beyond recovery, so only the syndromes check that data, and there a wrong "
                    "member costs as much as two lost ones. A scrub gives it new checksums.",
                    blockCount(gaps.unknown));
    return joinSentences(gaps.contradicted > 0 ? contradicted : Message(), gaps.unknown > 0 ? unknown : Message());
}

Message titleOf(const JobView& job) {
    const std::vector<Role>& members = job.members;
    switch (job.kind) {
    case JobKind::Scrub:
        return members.empty() ? Message::tr("Scrub") : Message::tr("Scrub suspecting {}", members);
    case JobKind::Check:
        return members.empty() ? Message::tr("Check") : Message::tr("Check suspecting {}", members);
    case JobKind::Rebuild:
        return members.empty() ? Message::tr("Rebuild") : Message::tr("Rebuild of {}", members);
    case JobKind::Drill:
        return Message::tr("Drill without {}", members);
    case JobKind::Grow:
        break;
    }
    return Message::tr("Grow by {}", members);
}

int percentOf(const JobView& job) {
    const auto [done, total, next] = job.progress;
    if (job.state == JobState::Finished) {
        return 100;
    }
    return total == 0 ? 0
                      : static_cast<int>(100 * static_cast<double>(std::min(done, total)) / static_cast<double>(total));
}

Message describeJob(const JobView& job) {
    const Message title = titleOf(job);
    switch (job.state) {
    case JobState::Running:
        return Message::tr("{} running at {}%.", title, percentOf(job));
    case JobState::Paused:
        return Message::tr("{} paused at {}%.", title, percentOf(job));
    case JobState::Interrupted:
        return Message::tr("{} interrupted at {}%.", title, percentOf(job));
    case JobState::Cancelled:
        return Message::tr("{} cancelled at {}%.", title, percentOf(job));
    case JobState::Failed:
        return joinSentences(Message::tr("{} failed.", title), job.error ? job.error->message : Message());
    case JobState::Finished:
        break;
    }
    if (job.kind == JobKind::Drill) {
        return describeDrill(title, job.drill);
    }
    if (job.kind == JobKind::Grow) {
        return Message::tr("{} finished.", title);
    }
    return Message::join(
        {Message::tr("{} finished: {}", title, describeFindings(job)), describeChecksumFindings(job.report),
         job.report.firstStripe > 0 ? Message::tr("That is the part which an earlier run had left.") : Message()});
}

Severity severityOf(const JobView& job) {
    if (job.report.blocksUncorrectable > 0) {
        return Severity::Danger;
    }
    const bool failedDrill = job.kind == JobKind::Drill && job.state == JobState::Finished && !job.drill.passed();
    const JobReport& report = job.report;
    const bool leftDamage = report.blocksDamaged > report.blocksRepaired ||
                            (job.kind == JobKind::Check && !report.badChecksumPages.empty()) ||
                            (isScrubOrCheck(job.kind) && report.blocksWithoutChecksums > report.blocksGivenChecksums);
    return job.state == JobState::Failed || failedDrill || leftDamage ? Severity::Attention : Severity::Good;
}

} // namespace fivefold
