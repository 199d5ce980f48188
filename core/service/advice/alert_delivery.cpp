#include "core/service/advice/alert_delivery.h"

#include "core/service/api/condition.h"
#include "core/service/system/datagram.h"
#include "core/service/system/programs.h"

#include <QDBusConnection>
#include <QDBusMessage>
#include <QJsonDocument>
#include <QJsonObject>

#include <fmt/format.h>
#include <syslog.h>
#include <systemd/sd-journal.h>
#include <unistd.h>

namespace fivefold {

void notifyDesktop(const std::string& arrayName, const Alert& alert) {
    // Without an address, D-Bus would try to start a bus of its own.
    if (qEnvironmentVariableIsEmpty("DBUS_SESSION_BUS_ADDRESS")) {
        return;
    }
    QDBusMessage call = QDBusMessage::createMethodCall(
        "org.freedesktop.Notifications", "/org/freedesktop/Notifications", "org.freedesktop.Notifications", "Notify");
    const uchar urgency = alert.severity == Severity::Danger ? 2 : 1;
    // The summary is plain text, but the body may be read as markup.
    call << "Fivefold" << 0U << "dialog-warning" << QString::fromStdString("Array " + arrayName + " needs attention")
         << QString::fromStdString(alert.message.english()).toHtmlEscaped() << QStringList()
         << QVariantMap{{"urgency", QVariant::fromValue(urgency)}} << -1;
    QDBusConnection::sessionBus().call(call, QDBus::Block, 2000);
}

namespace {

bool sendToJournal(const std::string& arrayName, const Alert& alert, int level) {
    // libsystemd reports success where no journal listens.
    return ::access("/run/systemd/journal/socket", W_OK) == 0 &&
           sd_journal_send("MESSAGE=%s: %s", arrayName.c_str(), alert.message.english().c_str(), "PRIORITY=%i", level,
                           "SYSLOG_FACILITY=%i", LOG_FAC(LOG_DAEMON), "SYSLOG_IDENTIFIER=fivefold", "FIVEFOLD_ARRAY=%s",
                           arrayName.c_str(), "FIVEFOLD_ALERT=%s", alert.key.c_str(), nullptr) == 0;
}

void logToSystem(const std::string& arrayName, const Alert& alert) {
    const int level = alert.severity == Severity::Danger ? LOG_CRIT : LOG_WARNING;
    if (!qEnvironmentVariableIsSet("FIVEFOLD_LOG_SOCKET") && sendToJournal(arrayName, alert, level)) {
        return;
    }
    const int priority = LOG_DAEMON | level;
    const std::string line =
        fmt::format("<{}>fivefold[{}]: {}: {}", priority, ::getpid(), arrayName, alert.message.english());
    sendDatagram(qEnvironmentVariable("FIVEFOLD_LOG_SOCKET", "/dev/log").toStdString(), line);
}

Status runAlertCommand(const Snapshot& snapshot, const Alert& alert) {
    const std::vector<std::string>& command = snapshot.care.alertCommand;
    const ArrayStatus& array = snapshot.array;
    const QJsonObject event{{"version", 1},
                            {"array", QString::fromStdString(array.name)},
                            {"uuid", QString::fromStdString(array.uuid.text())},
                            {"state", nameOf(stateOf(snapshot))},
                            {"time", QString::fromStdString(formatTime(alert.timeMs))},
                            {"key", QString::fromStdString(alert.key)},
                            {"severity", nameOf(alert.severity)},
                            {"member", alert.member ? QString::fromStdString(alert.member->name()) : QJsonValue()},
                            {"message", QString::fromStdString(alert.message.english())}};
    const Result<ProgramResult> run =
        runProgram(command, QJsonDocument(event).toJson(QJsonDocument::Compact).toStdString() + "\n");
    FIVEFOLD_TRY(run);
    if (run->exitCode != 0) {
        return fail(ErrorCode::Io, Message::tr("{} ended with status {}.", command.front(), run->exitCode));
    }
    return {};
}

} // namespace

Status deliverAlert(const Snapshot& snapshot, const Alert& alert) {
    if (!snapshot.array.isSandbox) {
        logToSystem(snapshot.array.name, alert);
        notifyDesktop(snapshot.array.name, alert);
    }
    return snapshot.care.alertCommand.empty() ? Status() : runAlertCommand(snapshot, alert);
}

} // namespace fivefold
