#include "core/service/api/alert_targets.h"
#include "core/service/delivery/senders.h"
#include "core/service/system/programs.h"

#include <QDateTime>
#include <QDeadlineTimer>
#include <QProcess>
#include <QRegularExpression>

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace fivefold {
namespace {

/// On one line where it is plain ASCII, and otherwise in the encoded words of RFC 2047.
std::string mailHeaderText(QString text) {
    static const QRegularExpression control(R"([\p{Cc}\p{Zl}\p{Zp}])");
    static const QRegularExpression special(R"([^ -~]|=\?)");
    if (!text.replace(control, " ").contains(special)) {
        return text.toStdString();
    }
    // A word may have 75 characters, and must hold whole letters.
    constexpr qsizetype kWordBytes = 36;
    QByteArrayList words{QByteArray()};
    for (const char byte : text.toUtf8()) {
        if (words.back().size() >= kWordBytes && (byte & 0xC0) != 0x80) {
            words.emplace_back();
        }
        words.back() += byte;
    }
    for (QByteArray& word : words) {
        word = "=?UTF-8?B?" + word.toBase64() + "?=";
    }
    return words.join("\n ").toStdString();
}

std::string mailBody(const AlertReport& report) {
    return fmt::format("{}\n\nArray:    {}\nState:    {}\nMachine:  {}\nTime:     {}\nSeverity: {}\nAlert:    {}\n"
                       "UUID:     {}\n\nFor what to do next, open Fivefold, or run this on that machine:\n\n"
                       "    fivefoldctl status {}\n",
                       report.message, report.array, report.state, report.host, formatTime(report.timeMs),
                       nameOf(report.severity), report.key, report.uuid, report.uuid);
}

std::string asBase64Lines(const std::string& text) {
    constexpr std::size_t kLineBytes = 57;
    std::string lines;
    for (std::size_t at = 0; at < text.size(); at += kLineBytes) {
        lines += QByteArray::fromStdString(text.substr(at, kLineBytes)).toBase64().toStdString() + "\n";
    }
    return lines;
}

} // namespace

std::string composeMail(const std::vector<std::string>& addresses, const AlertReport& report) {
    constexpr qsizetype kMostGistLetters = 80;
    constexpr std::size_t kMostLineBytes = 990;
    QString gist = QString::fromStdString(report.message).section(". ", 0, 0);
    if (gist.size() > kMostGistLetters) {
        gist = gist.left(kMostGistLetters).section(' ', 0, -2) + "...";
    }
    const QString subject =
        QString::fromStdString(fmt::format("Fivefold: {} on {}: ", report.array, report.host)) + gist;
    const bool fitsLines = report.message.size() <= kMostLineBytes;
    // sendmail knows the sender's address, and adds it.
    return fmt::format("To: {}\nSubject: {}\nDate: {}\nAuto-Submitted: auto-generated\nMIME-Version: 1.0\n"
                       "Content-Type: text/plain; charset=UTF-8\nContent-Transfer-Encoding: {}\n\n{}",
                       fmt::join(addresses, ",\n "), mailHeaderText(subject),
                       QDateTime::fromMSecsSinceEpoch(report.timeMs, Qt::UTC).toString(Qt::RFC2822Date).toStdString(),
                       fitsLines ? "8bit" : "base64", fitsLines ? mailBody(report) : asBase64Lines(mailBody(report)));
}

Status sendMail(const std::string& addresses, const AlertReport& report, const GivesUp& givesUp) {
    const Result<std::vector<std::string>> recipients = parseMailAddresses(addresses);
    FIVEFOLD_TRY(recipients);
    const Result<std::string> program = findProgram("sendmail");
    if (!program) {
        return fail(ErrorCode::Gone,
                    Message::tr("This machine has no sendmail. Install a mail program, such as msmtp-mta or postfix."));
    }
    // Without -i, a line that is only a dot would end the message.
    QStringList arguments{"-i"};
    std::ranges::transform(*recipients, std::back_inserter(arguments), QString::fromStdString);
    QProcess process;
    process.setProcessChannelMode(QProcess::MergedChannels);
    process.start(QString::fromStdString(*program), arguments);
    if (!process.waitForStarted()) {
        return fail(ErrorCode::Gone,
                    Message::tr("{} did not start: {}", *program, process.errorString().toStdString()));
    }
    process.write(QByteArray::fromStdString(composeMail(*recipients, report)));
    process.closeWriteChannel();
    for (const QDeadlineTimer deadline(kSendTimeLimit); process.state() != QProcess::NotRunning;) {
        if (!process.waitForFinished(100) && (deadline.hasExpired() || givesUp())) {
            process.kill();
            process.waitForFinished(1000);
            return fail(ErrorCode::Gone, Message::tr("sendmail did not finish in time."));
        }
    }
    if (process.exitStatus() != QProcess::NormalExit) {
        return fail(ErrorCode::Io, Message::tr("sendmail was killed."));
    }
    if (process.exitCode() != 0) {
        const std::string said = QString::fromUtf8(process.read(300)).simplified().toStdString();
        return fail(ErrorCode::Io, said.empty() ? Message::tr("sendmail ended with status {}.", process.exitCode())
                                                : Message::tr("sendmail ended with status {}, and said \"{}\".",
                                                              process.exitCode(), said));
    }
    return {};
}

} // namespace fivefold
