#include "core/service/remote/ssh_failure.h"

#include <QStringList>

namespace fivefold {

Error explainSshFailure(const std::string& server, int status, const std::string& said) {
    // ssh keeps 255 for its own failures. A shell gives 127 for a command that it cannot find.
    constexpr int kSshFailed = 255;
    constexpr int kNoSuchCommand = 127;
    const std::string last =
        QString::fromStdString(said).trimmed().section('\n', -1).simplified().left(300).toStdString();
    const Message quote = last.empty() ? Message() : Message::tr("ssh said: {}", last);
    const auto explained = [&](ErrorCode code, const Message& why) { return Error{code, Message::join({why, quote})}; };

    if (status == kNoSuchCommand) {
        return explained(
            ErrorCode::NotFound,
            Message::tr("Fivefold is not installed on {}. Install the package fivefold-server there.", server));
    }
    if (said.contains("There is no command \"relay\"")) {
        return {ErrorCode::NotFound,
                Message::tr("Fivefold on {} is too old to be reached from a window. Upgrade it there.", server)};
    }
    if (status == kSshFailed && said.contains("REMOTE HOST IDENTIFICATION HAS CHANGED")) {
        return explained(ErrorCode::Denied,
                         Message::tr("The key of {} has changed, so it may be another machine. If you reinstalled it, "
                                     "remove its old key with `ssh-keygen -R`.",
                                     server));
    }
    if (status == kSshFailed && said.contains("Host key verification failed")) {
        return explained(ErrorCode::Denied, Message::tr("The key of {} has not been accepted.", server));
    }
    if (status == kSshFailed && (said.contains("Permission denied (") || said.contains("authentication failures"))) {
        return explained(ErrorCode::Denied,
                         Message::tr("{} refused the login. Check the user's name, and the key or password.", server));
    }
    if (status == kSshFailed || status < 0) {
        return explained(ErrorCode::Gone, Message::tr("There is no connection to {}.", server));
    }
    return explained(ErrorCode::Gone, Message::tr("Fivefold on {} ended with status {}.", server, status));
}

} // namespace fivefold
