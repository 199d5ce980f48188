#include "app/ctl/reports.h"
#include "app/ctl/volume_report.h"
#include "core/service/api/condition.h"
#include "core/service/api/places.h"
#include "core/service/api/units.h"
#include "core/service/api/wording.h"
#include "core/service/catalogue/catalogue.h"

#include <QRegularExpression>

#include <fmt/format.h>

namespace fivefold::ctl {
namespace {

void printMembers(const Snapshot& snapshot) {
    std::vector<std::vector<std::string>> rows{
        {"Member", "State", "Wrong", "Unreadable", "Dropouts", "SMART", "Serial", "Bay", "Domain", "Path"}};
    const auto count = [](std::uint64_t blocks) { return blocks == 0 ? "" : std::to_string(blocks); };
    for (std::size_t index = 0; index < snapshot.members.size(); ++index) {
        const MemberStatus& member = snapshot.array.members[index];
        const MemberView& view = snapshot.members[index];
        rows.push_back(
            {member.role.name(), std::string(nameOf(member.state)) + (member.isUnreliable ? ", unreliable" : ""),
             count(view.wrongBlocks), count(view.unreadableBlocks), count(view.dropouts),
             view.smart ? nameOf(view.smart->verdict) : "", view.drive.serial, placeOf(view).bay, placeOf(view).domain,
             member.path + (member.replacementPath.empty() ? "" : " -> " + member.replacementPath)});
    }
    for (const SpareStatus& spare : snapshot.array.spares) {
        const bool isAway = spare.path.empty();
        rows.push_back(
            {"spare", isAway ? "missing" : "ready", "", "", "", "", "", "", "", isAway ? spare.id.text() : spare.path});
    }
    printTable(rows);
}

std::vector<std::string> notesOn(const Snapshot& snapshot) {
    const ArrayStatus& array = snapshot.array;
    std::vector<std::string> notes;
    if (snapshot.isCopy) {
        notes.push_back(fmt::format("This folder is a copy. The name {} means the original.", array.name));
    }
    if (!snapshot.isCopy && handleOf(array.uuid, array.name) != array.name) {
        notes.push_back(
            fmt::format("Another array is called {} too. Name this one {}.", array.name, array.uuid.text()));
    }
    for (std::size_t index = 0; index < snapshot.members.size(); ++index) {
        const MemberStatus& member = array.members[index];
        const MemberView& view = snapshot.members[index];
        if (view.lastSeen || member.isUnreliable || (member.state != MemberState::Online && !member.detail.empty())) {
            notes.push_back(
                joinSentences(describeMember(member), describeLastSeen(view.lastSeen, placeOf(view).bay)).english());
        }
        if (view.locating) {
            notes.push_back(describeLocating(member.role, *view.locating).english());
        }
    }
    for (const Message& warning : warningsOf(snapshot)) {
        notes.push_back("Warning: " + warning.english());
    }
    for (const SetAsideDevice& device : array.setAside) {
        // A stray file matters only where it may be what is left of a member.
        if (device.reason != SetAsideReason::NoLabel || array.lostCount > 0) {
            notes.push_back("Set aside: " + describeSetAside(device).english());
        }
    }
    if (!array.readOnlyReason.empty() && array.state != ArrayState::Failed && array.heldBlocks == 0) {
        notes.push_back(joinSentences(array.readOnlyReason, array.advice).english());
    }
    for (const Alert& alert : snapshot.alerts) {
        if (!alert.isAcknowledged && !alert.key.starts_with("lost:")) {
            notes.push_back(fmt::format("Alert {}: {}", alert.key, alert.message.english()));
        }
    }
    for (const DeliveryView& delivery : snapshot.deliveries) {
        if (!delivery.problem.empty()) {
            notes.push_back(delivery.warning().english());
        }
    }
    for (const std::string& place :
         {snapshot.volume.file, snapshot.volume.loopDevice, snapshot.volume.stablePath, snapshot.volume.nbdSocket}) {
        if (!place.empty()) {
            notes.push_back("Volume: " + place);
        }
    }
    if (!snapshot.volume.problem.empty()) {
        notes.push_back(snapshot.volume.problem.english());
    }
    if (snapshot.job && snapshot.job->state != JobState::Finished && snapshot.job->state != JobState::Cancelled) {
        notes.push_back(progressOf(*snapshot.job));
    }
    if (snapshot.expandableBytes > 0) {
        notes.push_back(fmt::format("The members have room for {} more, which `fivefoldctl expand` adds to the volume.",
                                    formatSize(snapshot.expandableBytes)));
    }
    if (isPartlyReadable(array) || array.checksumGaps.contradicted > 0) {
        notes.emplace_back("`fivefoldctl read ARRAY FILE --salvage` copies out all that can be had.");
    }
    notes.push_back("Last full scrub: " +
                    (array.scrub.lastFinishedAt == 0 ? "never" : formatTime(1000 * array.scrub.lastFinishedAt)));
    if (const std::string next = nextCommand(snapshot); !next.empty()) {
        notes.push_back("Next: " + next);
    }
    return notes;
}

} // namespace

const char* checksumsPhrase(const Geometry& geometry) {
    if (geometry.isWide()) {
        return "with checksums, in GF(2^16)";
    }
    return geometry.hasChecksums ? "with checksums" : "without checksums";
}

std::string shellWord(const std::string& text) {
    QString word = QString::fromStdString(text);
    return word.contains(QRegularExpression(R"(^[\w./:@+=,-]+$)"))
               ? text
               : "'" + word.replace("'", R"('\'')").toStdString() + "'";
}

std::string nextCommand(const Snapshot& snapshot) {
    const Headline& headline = snapshot.headline;
    const auto command = [&](std::string_view verb, std::string_view each = {}) {
        std::string text = fmt::format(
            "fivefoldctl {} {}", verb,
            shellWord(snapshot.isCopy ? snapshot.folder : handleOf(snapshot.array.uuid, snapshot.array.name)));
        const std::vector<SpareStatus> spares = readySpares(snapshot.array);
        auto spare = spares.begin();
        for (const Role role : headline.nextMembers) {
            text +=
                fmt::format(fmt::runtime(each), role.name(), spare != spares.end() ? shellWord(spare++->path) : "PATH");
        }
        return text;
    };
    switch (headline.next) {
    case Action::Scrub:
        return headline.severity == Severity::Good ? "" : command("scrub");
    case Action::Rebuild:
        return command("rebuild");
    case Action::Resume:
        return command("resume");
    case Action::Replace:
        return command("replace", " {} {}");
    case Action::SetOnline:
        return command("online", " {}");
    case Action::Rescan:
        return command("rescan");
    case Action::Trust:
        return command("trust") + " PATH";
    case Action::RepairSuspects:
        return command("scrub --check", " --suspect {}");
    case Action::PutBack:
        return command("simulate put-back", " {}");
    default:
        return "";
    }
}

void printLostRanges(const Snapshot& snapshot) {
    constexpr std::size_t kMostPrinted = 20;
    for (const Range& range :
         std::span(snapshot.lostRanges).first(std::min(snapshot.lostRanges.size(), kMostPrinted))) {
        printLine(fmt::format("Lost: {} bytes at offset {} of the volume.", range.size(), range.begin));
    }
    if (snapshot.lostRanges.size() > kMostPrinted) {
        printLine("More is lost, which --json lists.");
    }
    if (snapshot.areLostRangesCut) {
        printLine(
            "The list of lost ranges is not whole. `fivefoldctl read ARRAY /dev/null --salvage` prints every one.");
    }
}

void printStatus(const Snapshot& snapshot) {
    const ArrayStatus& array = snapshot.array;
    printLine(
        fmt::format("{}{}: {}", array.name, array.isSandbox ? " (sandbox)" : "", snapshot.headline.title.english()));
    printLine(snapshot.headline.detail.english());
    const Geometry& geometry = array.geometry;
    const int wrongCost = geometry.rule().wrongCost;
    printLine(
        fmt::format("{} data + 5 parity, {}, {} of {} written. Protection used: {} lost + {}{} wrong = {} of 4.\n",
                    geometry.dataCount(), checksumsPhrase(geometry), formatSize(array.writtenBytes),
                    formatSize(geometry.volumeBytes()), snapshot.protection.lost,
                    wrongCost == 1 ? "" : fmt::format("{} x ", wrongCost), snapshot.protection.wrong,
                    snapshot.protection.used(geometry)));
    printMembers(snapshot);
    printLine("");
    printLostRanges(snapshot);
    printFilesystems(snapshot);
    std::ranges::for_each(notesOn(snapshot), printLine);
}

} // namespace fivefold::ctl
