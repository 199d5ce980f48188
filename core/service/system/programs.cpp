#include "core/service/system/programs.h"

#include <QProcess>
#include <QStandardPaths>

namespace fivefold {

Result<std::string> findProgram(const std::string& name) {
    QString path = QStandardPaths::findExecutable(QString::fromStdString(name));
    if (path.isEmpty()) {
        path = QStandardPaths::findExecutable(QString::fromStdString(name), {"/usr/local/sbin", "/usr/sbin", "/sbin"});
    }
    if (path.isEmpty()) {
        return fail(ErrorCode::NotFound, Message::tr("The program {} was not found, or cannot be run.", name));
    }
    return path.toStdString();
}

Result<ProgramResult> runProgram(const std::vector<std::string>& arguments, const std::string& input) {
    constexpr int kTimeoutMs = 20'000;
    const Result<std::string> program = findProgram(arguments.front());
    FIVEFOLD_TRY(program);
    QStringList rest;
    std::transform(arguments.begin() + 1, arguments.end(), std::back_inserter(rest), QString::fromStdString);
    QProcess process;
    process.setStandardErrorFile(QProcess::nullDevice());
    process.start(QString::fromStdString(*program), rest);
    if (!process.waitForStarted()) {
        return fail(ErrorCode::InvalidArgument,
                    Message::tr("{} did not start: {}", *program, process.errorString().toStdString()));
    }
    process.write(QByteArray::fromStdString(input));
    process.closeWriteChannel();
    if (!process.waitForFinished(kTimeoutMs)) {
        process.kill();
        process.waitForFinished(1000);
        return fail(ErrorCode::Gone, Message::tr("{} did not finish in 20 seconds.", *program));
    }
    return ProgramResult{process.exitStatus() == QProcess::NormalExit ? process.exitCode() : -1,
                         process.readAllStandardOutput().toStdString()};
}

} // namespace fivefold
