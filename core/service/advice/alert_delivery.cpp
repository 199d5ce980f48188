#include "core/service/advice/alert_delivery.h"

#include "core/service/delivery/channels.h"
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
    const QJsonObject event = reportOf(snapshot, alert).json();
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

Status sendTestAlert(const Snapshot& snapshot) {
    const Alert alert{
        .key = "test", .timeMs = nowMs(), .message = Message::plain("This is a test of Fivefold's alerts.")};
    const Status ran = deliverAlert(snapshot, alert);
    Message problems = ran ? Message() : ran.error().message;
    for (const DeliveryChannel& channel : kDeliveryChannels) {
        const std::string target = channel.targetIn(snapshot.care);
        if (channel.hasSecret && isWithoutSecret(target)) {
            problems.append(Message::tr("Only root or the array's owner can test its webhook."));
        } else if (const Status sent = target.empty()
                                           ? Status()
                                           : channel.send(target, reportOf(snapshot, alert), [] { return false; });
                   !sent) {
            problems.append(DeliveryView{.channel = channel.name,
                                         .target = channel.shownTargetIn(snapshot.care),
                                         .problem = sent.error().message}
                                .warning());
        }
    }
    return problems.empty() ? Status() : fail(ErrorCode::InvalidArgument, problems);
}

} // namespace fivefold
