#include "core/service/delivery/alert_report.h"

#include "core/service/api/condition.h"

#include <QSysInfo>

namespace fivefold {

QJsonObject AlertReport::json() const {
    const auto orNull = [](const std::string& text) {
        return text.empty() ? QJsonValue() : QString::fromStdString(text);
    };
    return {{"version", 1},
            {"array", QString::fromStdString(array)},
            {"uuid", QString::fromStdString(uuid)},
            {"state", QString::fromStdString(state)},
            {"time", QString::fromStdString(formatTime(timeMs))},
            {"key", QString::fromStdString(key)},
            {"severity", nameOf(severity)},
            {"member", member ? QString::fromStdString(member->name()) : QJsonValue()},
            {"message", QString::fromStdString(message)},
            {"host", QString::fromStdString(host)},
            {"serial", orNull(serial)},
            {"bay", orNull(bay)}};
}

AlertReport reportOf(const Snapshot& snapshot, const Alert& alert) {
    return {.array = snapshot.array.name,
            .uuid = snapshot.array.uuid.text(),
            .state = nameOf(stateOf(snapshot)),
            .timeMs = alert.timeMs,
            .key = alert.key,
            .severity = alert.severity,
            .member = alert.member,
            .message = alert.message.english(),
            .host = QSysInfo::machineHostName().toStdString(),
            .serial = alert.serial,
            .bay = alert.bay};
}

} // namespace fivefold
