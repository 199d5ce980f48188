#include "app/ctl/reports.h"
#include "core/service/api/condition.h"
#include "core/service/api/units.h"
#include "core/service/api/wording.h"

#include <fmt/format.h>

namespace fivefold::ctl {
namespace {

constexpr std::size_t kMostRunsPrinted = 20;

QJsonObject countsJson(const std::map<Role, std::uint64_t>& counts) {
    QJsonObject json;
    for (const auto& [role, blocks] : counts) {
        json[QString::fromStdString(role.name())] = jsonOf(blocks);
    }
    return json;
}

QJsonArray witnessesJson(const Damage& damage) {
    QJsonArray names;
    const Witness witness = witnessOf(damage);
    if (witness == Witness::Checksum || witness == Witness::Both) {
        names.append("checksum");
    }
    if (witness == Witness::Syndromes || witness == Witness::Both) {
        names.append("syndromes");
    }
    return names;
}

/// Without checksums there is only one witness, which goes without saying.
std::string witnessesText(const Damage& damage, const Geometry& geometry) {
    constexpr std::array kTexts{"", "; found by checksum", "; found by syndromes", "; found by checksum and syndromes"};
    return geometry.hasChecksums ? kTexts.at(static_cast<std::size_t>(witnessOf(damage))) : "";
}

std::string describeDamage(const Damage& damage, const Geometry& geometry) {
    std::string text = fmt::format("  {} at member offset {}:", countOf(damage.blocks.size(), "block"),
                                   geometry.memberOffset(damage.blocks.begin));
    for (const auto& [roles, what] :
         {std::pair{&damage.wrong, "wrong"}, {&damage.unreadable, "unreadable"}, {&damage.suspects, "suspected"}}) {
        text += roles->empty() ? "" : fmt::format(" {} {},", nameRoles(*roles), what);
    }
    if (isPastRepair(damage) && !damage.failedChecksum.empty()) {
        text += fmt::format(" checksum failed on {},", nameRoles(damage.failedChecksum));
    }
    const char* left = isPastRepair(damage) ? " uncorrectable" : " repairable";
    return text + (damage.isRepaired ? " repaired" : left) + witnessesText(damage, geometry);
}

void printSuspicion(const JobView& job) {
    const JobReport& report = job.report;
    if (!report.suspects.empty()) {
        printLine("Suspects: " + nameRoles(report.suspects) +
                  ". To preview their repair, check with --suspect for each.");
    }
    if (!report.candidates.empty()) {
        printLine("Each of these sets of members would explain every uncorrectable block:");
    }
    for (const std::vector<Role>& set : report.candidates) {
        printLine("  " + nameRoles(set));
    }
    if (!job.members.empty() && isScrubOrCheck(job.kind)) {
        printLine(fmt::format(
            "Of the blocks past automatic repair, {} can be explained only by {}, {} by others as well, "
            "and {} not by the suspects at all.",
            report.suspectsFitAlone, nameRoles(job.members), report.suspectsFitWithRivals, report.suspectsDoNotFit));
    }
}

} // namespace

std::string progressOf(const JobView& job) {
    if (job.state != JobState::Running) {
        return describeJob(job).english();
    }
    std::string text = fmt::format("{} {}%", titleOf(job).english(), percentOf(job));
    if (job.secondsLeft) {
        text += fmt::format(", {}/s, about {} left", formatSize(static_cast<std::uint64_t>(job.bytesPerSecond)),
                            formatDuration(*job.secondsLeft));
    }
    return text;
}

void printJob(const JobView& job, const Geometry& geometry) {
    const JobReport& report = job.report;
    printLine(describeJob(job).english() +
              (job.state == JobState::Paused ? " `fivefoldctl resume` goes on with it." : ""));
    for (const auto& [role, blocks] : report.wrong) {
        printLine(fmt::format("{} was wrong in {}.", role.name(), countOf(blocks, "block")));
    }
    for (const auto& [role, blocks] : report.unreadable) {
        printLine(fmt::format("{} could not read {}.", role.name(), countOf(blocks, "block")));
    }
    for (const auto& [role, pages] : report.badChecksumPages) {
        printLine(fmt::format("{} was wrong or unreadable in {} of checksums.", role.name(), countOf(pages, "page")));
    }
    if (geometry.hasChecksums && report.blocksFoundByChecksums + report.blocksFoundBySyndromes > 0) {
        printLine(fmt::format("The checksums found damage in {}, and the syndromes in {}.",
                              countOf(report.blocksFoundByChecksums, "block"), report.blocksFoundBySyndromes));
    }
    for (std::size_t index = 0; index < std::min(report.damage.size(), kMostRunsPrinted); ++index) {
        printLine(describeDamage(report.damage[index], geometry));
    }
    if (report.damage.size() > kMostRunsPrinted) {
        printLine("  and more, which --json lists.");
    }
    printSuspicion(job);
}

QJsonObject jobJson(const JobView& job, const Geometry& geometry) {
    const JobReport& report = job.report;
    const auto damageJson = [&](const Damage& damage) {
        return QJsonObject{{"offset", jsonOf(geometry.memberOffset(damage.blocks.begin))},
                           {"length", jsonOf(damage.blocks.size() * kBlockSize)},
                           {"wrong", jsonOf(damage.wrong)},
                           {"unreadable", jsonOf(damage.unreadable)},
                           {"suspects", jsonOf(damage.suspects)},
                           {"found_by", witnessesJson(damage)},
                           {"failed_checksum", jsonOf(damage.failedChecksum)},
                           {"verified", jsonOf(damage.verified)},
                           {"repaired", damage.isRepaired},
                           {"uncorrectable", isPastRepair(damage)}};
    };
    QJsonObject json{{"kind", nameOf(job.kind)},
                     {"state", nameOf(job.state)},
                     {"members", jsonOf(job.members)},
                     {"percent", percentOf(job)},
                     {"seconds_left", job.secondsLeft ? QJsonValue(*job.secondsLeft) : QJsonValue()},
                     {"blocks_checked", jsonOf(report.blocksChecked + job.drill.blocksChecked)},
                     {"blocks_unchecked", jsonOf(report.blocksUnchecked)},
                     {"resumed", report.firstStripe > 0},
                     {"blocks_damaged", jsonOf(report.blocksDamaged)},
                     {"blocks_repaired", jsonOf(report.blocksRepaired)},
                     {"blocks_uncorrectable", jsonOf(report.blocksUncorrectable)},
                     {"wrong", countsJson(report.wrong)},
                     {"unreadable", countsJson(report.unreadable)},
                     {"suspects", jsonOf(report.suspects)},
                     {"candidates", jsonOf(report.candidates)},
                     {"damage", jsonOf(report.damage, damageJson)}};
    if (geometry.hasChecksums) {
        json["blocks_found_by_checksums"] = jsonOf(report.blocksFoundByChecksums);
        json["blocks_found_by_syndromes"] = jsonOf(report.blocksFoundBySyndromes);
        json["bad_checksum_pages"] = countsJson(report.badChecksumPages);
        json["blocks_without_checksums"] = jsonOf(report.blocksWithoutChecksums);
        json["blocks_given_checksums"] = jsonOf(report.blocksGivenChecksums);
    }
    if (job.kind == JobKind::Drill) {
        json["survived"] = job.drill.passed();
        json["blocks_failed"] = jsonOf(job.drill.blocksFailed);
    } else if (!job.members.empty() && isScrubOrCheck(job.kind)) {
        json["suspects_fit"] = QJsonObject{{"alone", jsonOf(report.suspectsFitAlone)},
                                           {"with_rivals", jsonOf(report.suspectsFitWithRivals)},
                                           {"not_at_all", jsonOf(report.suspectsDoNotFit)}};
    }
    return json;
}

} // namespace fivefold::ctl
