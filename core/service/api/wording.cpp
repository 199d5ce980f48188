#include "core/service/api/wording.h"

#include "core/service/api/units.h"

#include <fmt/format.h>

namespace fivefold {
namespace {

std::string describeFindings(const JobView& job) {
    const JobReport& report = job.report;
    if (report.blocksUnchecked > 0) {
        return fmt::format("{} read, {} uncorrectable. With five members lost, {} could not be checked for wrong data.",
                           countOf(report.blocksChecked, "block"), report.blocksUncorrectable, report.blocksUnchecked);
    }
    std::string text = countOf(report.blocksChecked, "block") + " checked";
    if (report.blocksDamaged + report.blocksRepaired + report.blocksUncorrectable == 0) {
        return text + ", none damaged.";
    }
    text += job.kind == JobKind::Check ? fmt::format(", {} damaged but repairable", report.blocksDamaged)
                                       : fmt::format(", {} repaired", report.blocksRepaired);
    return fmt::format("{}, {} uncorrectable.", text, report.blocksUncorrectable);
}

std::string describeDrill(const DrillReport& drill) {
    if (!drill.lossIsSurvivable) {
        return "that loss would not be survived, as too few members would be left.";
    }
    if (drill.blocksFailed > 0) {
        return fmt::format("that loss would cost {} of {}.", drill.blocksFailed, countOf(drill.blocksChecked, "block"));
    }
    return fmt::format("that loss would be survived. {} rebuilt and found right.",
                       countOf(drill.blocksChecked, "block"));
}

} // namespace

std::string joinSentences(const std::string& first, const std::string& second) {
    return first.empty() || second.empty() ? first + second : first + " " + second;
}

std::string describeMember(const MemberStatus& member) {
    const std::string name = member.role.name();
    if (member.state == MemberState::Online && member.isUnreliable) {
        return member.detail.starts_with(name + " ") ? member.detail
                                                     : joinSentences(name + " is unreliable.", member.detail);
    }
    const std::string state = member.state == MemberState::Failed
                                  ? name + " has failed."
                                  : fmt::format("{} is {}.", name, nameOf(member.state));
    return member.detail.starts_with(name + " ") ? member.detail : joinSentences(state, member.detail);
}

std::string describeLastSeen(const std::optional<LastSeen>& seen) {
    if (!seen) {
        return {};
    }
    std::string drive = seen->model;
    if (!seen->serial.empty()) {
        drive += (drive.empty() ? "serial " : ", serial ") + seen->serial;
    }
    return fmt::format("Its drive was {}{}, and has been gone since {}.", seen->path,
                       drive.empty() ? "" : " (" + drive + ")", formatTime(seen->leftMs));
}

std::string describeSetAside(const SetAsideDevice& device) {
    return device.detail.contains(device.path) ? device.detail : joinSentences(device.path + ".", device.detail);
}

std::string describeLackOfSpace(const ArrayStatus& status) {
    const std::vector<Role>& roles = status.outOfSpace;
    if (roles.empty()) {
        return {};
    }
    return fmt::format("There is no space left for {}, so writes may fail. Free some space on the filesystem or pool "
                       "beneath, or trim the volume, as with fstrim.",
                       roles.size() > 8 ? countOf(roles.size(), "member") : nameRoles(roles));
}

std::string titleOf(const JobView& job) {
    const std::string members = nameRoles(job.members);
    switch (job.kind) {
    case JobKind::Scrub:
        return members.empty() ? "Scrub" : "Scrub suspecting " + members;
    case JobKind::Check:
        return members.empty() ? "Check" : "Check suspecting " + members;
    case JobKind::Rebuild:
        return members.empty() ? "Rebuild" : "Rebuild of " + members;
    case JobKind::Drill:
        return "Drill without " + members;
    case JobKind::Grow:
        break;
    }
    return "Grow by " + members;
}

int percentOf(const JobView& job) {
    const auto [done, total, next] = job.progress;
    if (job.state == JobState::Finished) {
        return 100;
    }
    return total == 0 ? 0
                      : static_cast<int>(100 * static_cast<double>(std::min(done, total)) / static_cast<double>(total));
}

std::string describeJob(const JobView& job) {
    const std::string title = titleOf(job);
    if (job.state == JobState::Failed) {
        return joinSentences(title + " failed.", job.error ? job.error->message : "");
    }
    if (job.state != JobState::Finished) {
        return fmt::format("{} {} at {}%.", title, nameOf(job.state), percentOf(job));
    }
    if (job.kind == JobKind::Drill) {
        return title + ": " + describeDrill(job.drill);
    }
    return job.kind == JobKind::Grow
               ? title + " finished."
               : joinSentences(title + " finished: " + describeFindings(job),
                               job.report.firstStripe > 0 ? "That is the part which an earlier run had left." : "");
}

Severity severityOf(const JobView& job) {
    if (job.report.blocksUncorrectable > 0) {
        return Severity::Danger;
    }
    const bool failedDrill = job.kind == JobKind::Drill && job.state == JobState::Finished && !job.drill.passed();
    const bool leftDamage = job.report.blocksDamaged > job.report.blocksRepaired;
    return job.state == JobState::Failed || failedDrill || leftDamage ? Severity::Attention : Severity::Good;
}

} // namespace fivefold
