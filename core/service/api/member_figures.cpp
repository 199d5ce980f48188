#include "core/service/api/member_figures.h"

namespace fivefold {

std::vector<std::optional<double>> figuresOf(const Snapshot& snapshot, Figure figure) {
    std::vector<std::optional<double>> figures(snapshot.members.size());
    for (std::size_t index = 0; index < figures.size(); ++index) {
        const MemberStatus& member = snapshot.array.members[index];
        const MemberView& view = snapshot.members[index];
        const std::array<std::optional<double>, 4> all{view.readBytesPerSecond, view.writtenBytesPerSecond,
                                                       member.readLatency, member.writeLatency};
        if (member.state == MemberState::Online || member.state == MemberState::Rebuilding) {
            figures[index] = all.at(static_cast<std::size_t>(figure));
        }
    }
    return figures;
}

std::optional<double> medianOfOthers(const std::vector<std::optional<double>>& figures, int index) {
    std::vector<double> others;
    for (int other = 0; other < std::ssize(figures); ++other) {
        if (other != index && figures[other]) {
            others.push_back(*figures[other]);
        }
    }
    if (others.empty()) {
        return std::nullopt;
    }
    std::ranges::sort(others);
    return (others[(others.size() - 1) / 2] + others[others.size() / 2]) / 2;
}

LastSeen knownDriveOf(const MemberStatus& member, const MemberView& view) {
    if (!view.drive.path.empty()) {
        return view.drive;
    }
    const SmartReading smart = view.smart.value_or(SmartReading());
    return view.lastSeen.value_or(LastSeen{member.path, smart.model, smart.serial});
}

std::vector<SmartRecord> readingsOfDrive(const Trends& trends, const MemberView& view) {
    std::vector<SmartRecord> records = trends.smart;
    std::erase_if(
        records, [&](const SmartRecord& record) { return !view.smart || record.reading.serial != view.smart->serial; });
    return records;
}

} // namespace fivefold
