#include "core/service/remote/server_address.h"

#include "core/service/api/units.h"

#include <QHostAddress>
#include <QProcess>
#include <QRegularExpression>
#include <QUrl>

namespace fivefold {
namespace {

std::unexpected<Error> refuseAddress(Message why) {
    return fail(ErrorCode::InvalidArgument, std::move(why));
}

Status takePort(const QString& text, ServerAddress& address) {
    bool isNumber = false;
    const int port = text.toInt(&isNumber);
    if (!isNumber || port < 1 || port > 65535) {
        return refuseAddress(
            Message::tr("\"{}\" is not a port, which is a number from 1 to 65535.", text.toStdString()));
    }
    if (address.port != 0 && address.port != port) {
        return refuseAddress(Message::tr("The port is given twice, as {} and as {}.", address.port, port));
    }
    address.port = port;
    return {};
}

Status takeUser(const QString& text, ServerAddress& address) {
    static const QRegularExpression name(R"(\A(?!-)[\w.@+\\-]*[\w.+-]\z)",
                                         QRegularExpression::UseUnicodePropertiesOption);
    if (text.contains(':')) {
        return refuseAddress(Message::tr("Leave the password out of the address. If one is needed, ssh asks for it."));
    }
    if (!text.contains(name)) {
        return refuseAddress(Message::tr("\"{}\" is not a user's name.", text.toStdString()));
    }
    if (!address.user.empty() && address.user != text.toStdString()) {
        return refuseAddress(
            Message::tr("The user is given twice, as {} and as {}.", address.user, text.toStdString()));
    }
    address.user = text.toStdString();
    return {};
}

Status takeHost(QString text, ServerAddress& address) {
    static const QRegularExpression withPort(R"(\A(?|\[(.*)\](?::(.*))?|([^:]*):([^:]*))\z)");
    static const QRegularExpression name(R"(\A(?!-)[\w.+-]+\z)", QRegularExpression::UseUnicodePropertiesOption);
    static const QRegularExpression numeric(R"(\A[0-9A-Fa-f:.]+(%[\w.-]+)?\z)");
    if (text.contains('/')) {
        return refuseAddress(Message::tr("\"{}\" has a path in it. Name only the server.", text.toStdString()));
    }
    if (const QRegularExpressionMatch match = withPort.match(text); match.hasMatch()) {
        FIVEFOLD_TRY(match.captured(2).isEmpty() ? Status() : takePort(match.captured(2), address));
        text = match.captured(1);
    }
    if (text.isEmpty()) {
        return refuseAddress(Message::tr("The server's name is missing. Write it as USER@HOST."));
    }
    if (!text.contains(name) && (!text.contains(numeric) || QHostAddress(text).isNull())) {
        return refuseAddress(Message::tr("\"{}\" is not a server's name or address.", text.toStdString()));
    }
    address.host = text.toStdString();
    return {};
}

Status takeDestination(QString text, ServerAddress& address) {
    const bool isUri = text.contains("://");
    if (isUri && !text.startsWith("ssh://", Qt::CaseInsensitive)) {
        return refuseAddress(Message::tr("A server is reached by ssh, not by {}. Write it as USER@HOST.",
                                         text.section("://", 0, 0).toStdString()));
    }
    if (isUri) {
        text = text.sliced(6).chopped(text.size() > 6 && text.endsWith('/') ? 1 : 0);
    }
    const qsizetype at = text.lastIndexOf('@');
    if (at >= 0) {
        FIVEFOLD_TRY(takeUser(isUri ? QUrl::fromPercentEncoding(text.first(at).toUtf8()) : text.first(at), address));
    }
    return takeHost(text.sliced(at + 1), address);
}

} // namespace

std::string ServerAddress::name() const {
    const std::string login = user.empty() ? "" : user + "@";
    if (port == 0) {
        return login + host;
    }
    return login + (host.contains(':') ? "[" + host + "]" : host) + ":" + std::to_string(port);
}

Result<ServerAddress> parseServerAddress(std::string_view text) {
    static const QRegularExpression spacedAt(R"(\s*@\s*)");
    QStringList words =
        QProcess::splitCommand(QString::fromStdString(plainText(text)).replace(spacedAt, "@").replace('\'', '"'));
    if (words.size() > 1 && words.front() == "ssh") {
        words.removeFirst();
    }
    ServerAddress address;
    QStringList destinations;
    while (!words.isEmpty()) {
        const QString word = words.takeFirst();
        if (!word.startsWith('-')) {
            destinations << word;
        } else if (word.startsWith("-p") || word.startsWith("-l")) {
            const QString value = word.size() == 2 && !words.isEmpty() ? words.takeFirst() : word.sliced(2);
            FIVEFOLD_TRY(word[1] == 'p' ? takePort(value, address) : takeUser(value, address));
        } else {
            return refuseAddress(
                Message::tr("\"{}\" starts with a dash, so it is no server's name. Put options for ssh "
                            "in ~/.ssh/config.",
                            word.toStdString()));
        }
    }
    if (destinations.size() > 1) {
        return refuseAddress(Message::tr("Name one server, with no spaces: USER@HOST, or USER@HOST:PORT."));
    }
    FIVEFOLD_TRY(takeDestination(destinations.value(0), address));
    return address;
}

} // namespace fivefold
