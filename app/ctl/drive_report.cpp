#include "app/ctl/drive_report.h"

#include "app/ctl/reports.h"
#include "core/service/api/member_figures.h"
#include "core/service/api/places.h"
#include "core/service/api/units.h"
#include "core/service/api/wording.h"

#include <fmt/format.h>

namespace fivefold::ctl {
namespace {

template <typename T>
std::string numberOrBlank(const std::optional<T>& value) {
    return value ? std::to_string(*value) : "";
}

std::string figureBesidePeers(const Snapshot& snapshot, int index, Figure figure) {
    const auto text = [figure](double value) {
        return isLatency(figure) ? fmt::format("{:.3g} ms", 1000 * value)
                                 : formatSize(static_cast<std::uint64_t>(value)) + "/s";
    };
    const std::vector<std::optional<double>> figures = figuresOf(snapshot, figure);
    const std::optional<double> median = medianOfOthers(figures, index);
    if (!figures[index]) {
        return {};
    }
    return text(*figures[index]) + (median ? " (the others' median is " + text(*median) + ")" : "");
}

void printSmartReadings(const std::vector<SmartRecord>& records) {
    constexpr std::size_t kMostPrinted = 10;
    std::vector<std::vector<std::string>> rows{
        {"SMART reading", "Verdict", "Celsius", "Reallocated", "Pending", "Media errors"}};
    for (const SmartRecord& record : std::span(records).last(std::min(records.size(), kMostPrinted))) {
        const SmartReading& smart = record.reading;
        rows.push_back({formatTime(record.timeMs), nameOf(smart.verdict), numberOrBlank(smart.temperatureCelsius),
                        numberOrBlank(smart.reallocatedSectors), numberOrBlank(smart.pendingSectors),
                        numberOrBlank(smart.mediaErrors)});
    }
    if (!records.empty()) {
        printLine("");
        printTable(rows);
    }
}

} // namespace

QJsonObject locatingJson(const Locating& locating) {
    constexpr std::array kMethods{"enclosure", "ledctl", "reads"};
    return {{"method", kMethods.at(static_cast<std::size_t>(locating.method))}, {"seconds_left", locating.secondsLeft}};
}

QJsonObject memberPageJson(const Snapshot& snapshot, int index, const Trends& trends,
                           const std::vector<Event>& events) {
    QJsonObject json = statusJson(snapshot).value("members")[index].toObject();
    json["smart_history"] = jsonOf(readingsOfDrive(trends, snapshot.members[index]), [](const SmartRecord& record) {
        QJsonObject reading = smartJson(record.reading);
        reading["time"] = jsonOf(formatTime(record.timeMs));
        return reading;
    });
    json["events"] = jsonOf(events, [](const Event& event) {
        return QJsonObject{{"time", jsonOf(formatTime(event.timeMs))},
                           {"kind", nameOf(event.kind)},
                           {"severity", nameOf(event.severity)},
                           {"message", jsonOf(event.message.english())}};
    });
    return json;
}

void printMemberPage(const Snapshot& snapshot, int index, const Trends& trends, const std::vector<Event>& events) {
    const MemberStatus& member = snapshot.array.members[index];
    const MemberView& view = snapshot.members[index];
    const LastSeen drive = knownDriveOf(member, view);
    const Place place = placeOf(view);
    printLine(describeMember(member).english());
    std::vector<std::vector<std::string>> rows{
        {"Model", drive.model},
        {"Serial", drive.serial},
        {"Path", drive.path},
        {"Gone since", view.lastSeen ? formatTime(view.lastSeen->leftMs) : ""},
        {"Enclosure", drive.enclosure},
        {"Slot", drive.slot},
        {"Bay", place.bay},
        {"Domain", place.domain},
        {"Blocks", fmt::format("{} wrong, {} unreadable, {} repaired", view.wrongBlocks, view.unreadableBlocks,
                               view.repairedBlocks)},
        {"Dropouts", std::to_string(view.dropouts)},
        {"Reads", figureBesidePeers(snapshot, index, Figure::ReadRate)},
        {"Writes", figureBesidePeers(snapshot, index, Figure::WriteRate)},
        {"Read latency", figureBesidePeers(snapshot, index, Figure::ReadLatency)},
        {"Write latency", figureBesidePeers(snapshot, index, Figure::WriteLatency)}};
    std::erase_if(rows, [](const std::vector<std::string>& row) { return row[1].empty(); });
    printTable(rows);
    printSmartReadings(readingsOfDrive(trends, view));
    if (!events.empty()) {
        printLine("");
    }
    for (const Event& event : events) {
        printLine(formatTime(event.timeMs) + "  " + event.message.english());
    }
}

} // namespace fivefold::ctl
