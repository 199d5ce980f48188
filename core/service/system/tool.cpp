#include "core/service/system/tool.h"

#include "core/service/system/paths.h"

#include <QProcess>

namespace fivefold {

Result<ToolResult> tryTool(const std::vector<std::string>& arguments, const std::string& input,
                           const GivesUp& givesUp) {
    const Result<std::string> program = findProgram(arguments.front());
    FIVEFOLD_TRY(program);
    QStringList rest;
    std::transform(arguments.begin() + 1, arguments.end(), std::back_inserter(rest), QString::fromStdString);
    QProcess process;
    process.start(QString::fromStdString(*program), rest);
    if (!process.waitForStarted(-1)) {
        return fail(ErrorCode::InvalidArgument,
                    Message::tr("{} did not start: {}", *program, process.errorString().toStdString()));
    }
    process.write(QByteArray::fromStdString(input));
    process.closeWriteChannel();
    while (process.state() != QProcess::NotRunning && !process.waitForFinished(100)) {
        if (givesUp && givesUp()) {
            process.kill();
            process.waitForFinished(1000);
            return fail(ErrorCode::Gone, Message::tr("{} was stopped.", *program));
        }
    }
    return ToolResult{
        process.exitStatus() == QProcess::NormalExit ? process.exitCode() : -1,
        process.readAllStandardOutput().toStdString(),
        QString::fromUtf8(process.readAllStandardError()).section("Usage:", 0, 0).simplified().left(600).toStdString()};
}

Result<std::string> runTool(const std::vector<std::string>& arguments, const std::string& input) {
    Result<ToolResult> ran = tryTool(arguments, input);
    FIVEFOLD_TRY(ran);
    if (ran->exitCode == 0) {
        return std::move(ran->output);
    }
    return fail(ErrorCode::InvalidArgument,
                ran->complaint.empty() ? Message::tr("{} ended with status {}.", arguments.front(), ran->exitCode)
                                       : Message::tr("{} said: \"{}\"", arguments.front(), ran->complaint));
}

Result<std::string> commandLineProgram() {
    std::error_code ignored;
    const std::string beside = std::filesystem::read_symlink("/proc/self/exe", ignored).parent_path() / "fivefoldctl";
    return pathExists(beside) ? beside : findProgram("fivefoldctl");
}

} // namespace fivefold
