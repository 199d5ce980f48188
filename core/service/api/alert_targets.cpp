#include "core/service/api/alert_targets.h"

#include "core/service/api/units.h"

#include <QHostAddress>
#include <QRegularExpression>
#include <QUrl>

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace fivefold {
namespace {

constexpr const char* kHiddenPath = "/…";

Result<std::string> parseMailAddress(QString word) {
    // sendmail would take a leading dash for an option, and a bar or a slash for a program or a file.
    static const QRegularExpression mailbox(R"(\A(?![-.])[A-Za-z0-9#$&'*+=?^_{}~.-]{1,64}\z)");
    static const QRegularExpression domain(R"(\A[A-Za-z0-9][A-Za-z0-9-]*(\.[A-Za-z0-9][A-Za-z0-9-]*)*\z)");
    if (word.startsWith("mailto:", Qt::CaseInsensitive)) {
        word.remove(0, 7);
    }
    const QString user = word.section('@', 0, 0);
    const QString host = QString::fromLatin1(QUrl::toAce(word.section('@', 1)));
    if (word.contains("://")) {
        return fail(ErrorCode::InvalidArgument,
                    Message::tr("That is a URL, not a mail address. Set it as the webhook."));
    }
    if (!user.contains(mailbox) || (word.contains('@') && !host.contains(domain))) {
        return fail(ErrorCode::InvalidArgument,
                    Message::tr("\"{}\" is not a mail address, such as admin@example.org.", word.toStdString()));
    }
    return (word.contains('@') ? user + '@' + host : user).toStdString();
}

QString unquoted(const QString& text) {
    static const QRegularExpression quoted(R"re(\A(?|"([^"]*)"|'([^']*)'|<([^<>]*)>)\z)re");
    const QRegularExpressionMatch match = quoted.match(text);
    return match.hasMatch() ? match.captured(1).trimmed() : text;
}

std::unexpected<Error> refuseWebhook(Message why) {
    return fail(ErrorCode::InvalidArgument, std::move(why));
}

} // namespace

Result<std::vector<std::string>> parseMailAddresses(std::string_view text) {
    static const QRegularExpression named(R"re((?<![^\s,;])(?:"[^"]*"|[^,;<>"@])*<([^<>]*)>)re");
    static const QRegularExpression control(R"([\x00-\x08\x0a-\x1f\x7f])");
    QString typed = unquoted(QString::fromStdString(plainText(text)).trimmed());
    if (typed.contains(control)) {
        return fail(ErrorCode::InvalidArgument,
                    Message::tr("Give the mail addresses on one line, with commas between them."));
    }
    std::vector<std::string> addresses;
    for (const QString& part : typed.replace(named, R"(,\1,)").replace(';', ',').split(',')) {
        const QStringList words = part.simplified().split(' ', Qt::SkipEmptyParts);
        // "Ada Lovelace ada@example.org" must not send mail to the local users Ada and Lovelace.
        if (words.size() > 1 && words.filter("@").size() != words.size()) {
            return fail(ErrorCode::InvalidArgument,
                        Message::tr("\"{}\" could be one address or several. Put commas between addresses, and write a "
                                    "name as Name <address>.",
                                    part.simplified().toStdString()));
        }
        for (const QString& word : words) {
            const Result<std::string> address = parseMailAddress(word);
            FIVEFOLD_TRY(address);
            if (std::ranges::count(addresses, *address) == 0) {
                addresses.push_back(*address);
            }
        }
    }
    return addresses;
}

Result<std::string> parseWebhook(std::string_view text) {
    static const QRegularExpression gap(R"([\s\x00-\x1f\x7f]|[,;]https?://)");
    static const QRegularExpression dottedHost(R"(\A[^/:@]+\.[^/:@]+(:\d+)?(/|\z))");
    // plainText() would turn the ellipsis into dots.
    if (isWithoutSecret(QString::fromUtf8(QByteArrayView(text)).trimmed().toStdString())) {
        return refuseWebhook(Message::tr("That is the webhook's URL with its secret left out. Give the whole URL."));
    }
    QString typed = unquoted(QString::fromStdString(plainText(text)).trimmed());
    if (typed.isEmpty()) {
        return std::string();
    }
    if (typed.contains(gap)) {
        return refuseWebhook(Message::tr("Give one URL for the webhook, with no spaces in it."));
    }
    if (!typed.contains("://") && typed.contains(dottedHost)) {
        typed.prepend("https://");
    }
    if (!typed.startsWith("https://", Qt::CaseInsensitive) && !typed.startsWith("http://", Qt::CaseInsensitive)) {
        return refuseWebhook(Message::tr("The webhook's URL must start with https:// or http://."));
    }
    if (const QUrl url(typed); !url.isValid() || url.host().isEmpty() || url.port() == 0) {
        return refuseWebhook(Message::tr("The webhook's URL has no valid host or port."));
    }
    return typed.toStdString();
}

std::string withoutSecret(const std::string& webhook) {
    if (webhook.empty() || isWithoutSecret(webhook)) {
        return webhook;
    }
    const QUrl url(QString::fromStdString(webhook));
    QString host = url.host();
    if (host.contains(':')) {
        host = '[' + host + ']';
    } else if (host.count('.') > 1 && QHostAddress(host).isNull()) {
        // Some services put the secret in the host's name.
        host = "…." + host.section('.', -2);
    }
    return fmt::format("{}://{}{}{}", url.scheme().toStdString(), host.toStdString(),
                       url.port() < 0 ? "" : fmt::format(":{}", url.port()), kHiddenPath);
}

bool isWithoutSecret(std::string_view webhook) {
    return webhook.ends_with(kHiddenPath);
}

Result<CareSettings> mergedCare(CareSettings wanted, const CareSettings& present) {
    wanted.smartTypes = wanted.smartTypes ? wanted.smartTypes : present.smartTypes;
    if (wanted.alertEmail) {
        const Result<std::vector<std::string>> addresses = parseMailAddresses(*wanted.alertEmail);
        FIVEFOLD_TRY(addresses);
        wanted.alertEmail = fmt::format("{}", fmt::join(*addresses, ", "));
    } else {
        wanted.alertEmail = present.alertEmail;
    }
    if (wanted.alertWebhook && *wanted.alertWebhook != withoutSecret(present.alertWebhook.value_or(""))) {
        const Result<std::string> url = parseWebhook(*wanted.alertWebhook);
        FIVEFOLD_TRY(url);
        wanted.alertWebhook = *url;
    } else {
        wanted.alertWebhook = present.alertWebhook;
    }
    return wanted;
}

} // namespace fivefold
