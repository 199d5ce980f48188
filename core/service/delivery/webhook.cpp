#include "core/service/delivery/senders.h"

#include <QDeadlineTimer>
#include <QEventLoop>
#include <QJsonDocument>
#include <QNetworkAccessManager>
#include <QNetworkReply>
#include <QTimer>
#include <QUrlQuery>

namespace fivefold {
namespace {

/// Slack and its kin show the key `text`, in which they take these three characters for markup.
QByteArray webhookBody(const AlertReport& report) {
    QJsonObject json = report.json();
    json["text"] = QString::fromStdString(report.array + " on " + report.host + ": " + report.message)
                       .replace('&', "&amp;")
                       .replace('<', "&lt;")
                       .replace('>', "&gt;");
    return QJsonDocument(json).toJson(QJsonDocument::Compact);
}

/// ntfy fills a template from the JSON, so that no text of the user's need go into a header. Others ignore these.
/// What the URL sets for itself is left to it.
void addNtfyHeaders(QNetworkRequest& request, const AlertReport& report) {
    const auto isUnset = [query = QUrlQuery(request.url())](const QStringList& names) {
        return std::ranges::none_of(names, [&](const QString& name) { return query.hasQueryItem(name); });
    };
    if (isUnset({"template", "tpl", "message", "m"})) {
        request.setRawHeader("X-Template", "yes");
        request.setRawHeader("X-Message", "{{.array}} on {{.host}}: {{.message}}");
    }
    if (isUnset({"title", "t"})) {
        request.setRawHeader("X-Title", "Fivefold alert");
    }
    if (isUnset({"priority", "prio", "p"})) {
        request.setRawHeader("X-Priority", report.severity == Severity::Danger ? "5" : "4");
    }
}

QNetworkRequest webhookRequest(QUrl url, const AlertReport& report) {
    const QString login = url.userName() + ':' + url.password();
    url.setUserInfo({});
    QNetworkRequest request(url);
    request.setHeader(QNetworkRequest::ContentTypeHeader, "application/json");
    request.setHeader(QNetworkRequest::UserAgentHeader, "Fivefold");
    // Qt would wait to be challenged, which not every server does.
    if (login != ":") {
        request.setRawHeader("Authorization", "Basic " + login.toUtf8().toBase64());
    }
    // A redirect could carry the login to another host, or turn the post into a GET that only seems to succeed.
    request.setAttribute(QNetworkRequest::RedirectPolicyAttribute, QNetworkRequest::ManualRedirectPolicy);
    addNtfyHeaders(request, report);
    return request;
}

Message describeHttpStatus(int status) {
    if (status / 100 == 3) {
        return Message::tr("The server answered with a redirect, HTTP status {}. Give the URL that it leads to.",
                           status);
    }
    if (status == 401 || status == 403 || status == 404 || status == 410) {
        return Message::tr("The server answered with HTTP status {}. Check the URL and its secret.", status);
    }
    return Message::tr("The server answered with HTTP status {}.", status);
}

/// Qt's own words for these quote the URL.
Message describeNetworkError(QNetworkReply::NetworkError error) {
    switch (error) {
    case QNetworkReply::NoError:
    case QNetworkReply::TimeoutError:
        return Message::tr("The server did not answer in time.");
    case QNetworkReply::ConnectionRefusedError:
        return Message::tr("The server refused the connection.");
    case QNetworkReply::HostNotFoundError:
        return Message::tr("The server's name was not found.");
    case QNetworkReply::RemoteHostClosedError:
        return Message::tr("The server hung up without an answer.");
    case QNetworkReply::SslHandshakeFailedError:
        return Message::tr("No secure connection could be made. The server's certificate is not trusted here, or it "
                           "does not speak https.");
    default:
        return error >= QNetworkReply::ProxyConnectionRefusedError && error <= QNetworkReply::UnknownProxyError
                   ? Message::tr("The proxy could not be used.")
                   : Message::tr("The server could not be reached, or does not speak HTTP.");
    }
}

} // namespace

Status postWebhook(const std::string& url, const AlertReport& report, const GivesUp& givesUp) {
    QEventLoop loop;
    QNetworkAccessManager network;
    const std::unique_ptr<QNetworkReply> reply(
        network.post(webhookRequest(QUrl(QString::fromStdString(url)), report), webhookBody(report)));
    // The status is all that counts, and the body could be endless.
    QObject::connect(reply.get(), &QNetworkReply::metaDataChanged, &loop, &QEventLoop::quit);
    QObject::connect(reply.get(), &QNetworkReply::finished, &loop, &QEventLoop::quit);
    QTimer watch;
    watch.callOnTimeout(&loop, [&, deadline = QDeadlineTimer(kSendTimeLimit)] {
        if (reply->isFinished() || deadline.hasExpired() || givesUp()) {
            loop.quit();
        }
    });
    watch.start(100);
    loop.exec();
    const int status = reply->attribute(QNetworkRequest::HttpStatusCodeAttribute).toInt();
    if (status == 0) {
        return fail(ErrorCode::Gone, describeNetworkError(reply->error()));
    }
    return status / 100 == 2 ? Status() : fail(ErrorCode::Io, describeHttpStatus(status));
}

} // namespace fivefold
