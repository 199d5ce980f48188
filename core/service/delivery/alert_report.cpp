#include "core/service/delivery/alert_report.h"

#include "core/service/api/condition.h"

#include <QSysInfo>

namespace fivefold {

QJsonObject AlertReport::json() const {
    return {{"version", 1},
            {"array", QString::fromStdString(array)},
            {"uuid", QString::fromStdString(uuid)},
            {"state", QString::fromStdString(state)},
            {"time", QString::fromStdString(formatTime(timeMs))},
            {"key", QString::fromStdString(key)},
            {"severity", nameOf(severity)},
            {"member", member ? QString::fromStdString(member->name()) : QJsonValue()},
            {"message", QString::fromStdString(message)},
            {"host", QString::fromStdString(host)}};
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
            .host = QSysInfo::machineHostName().toStdString()};
}

} // namespace fivefold
