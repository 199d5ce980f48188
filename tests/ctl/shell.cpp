#include "tests/ctl/shell.h"

#include "core/device/descriptor.h"
#include "core/service/system/programs.h"

#include <QCryptographicHash>
#include <QEventLoop>
#include <QJsonDocument>
#include <QTimer>

#include <fcntl.h>
#include <grp.h>

#include <csignal>

namespace fivefold::test {

QJsonObject Ran::json() const {
    return QJsonDocument::fromJson(out).object();
}

Process::Process(const QString& folder, const QStringList& words, std::optional<std::pair<uid_t, gid_t>> user) {
    process_.setWorkingDirectory(folder);
    QString program = QString::fromStdString(findProgram(words[0].toStdString()).value_or(words[0].toStdString()));
    // Another user may have no way to the build folder.
    const Descriptor binary(user ? ::open(qPrintable(program), O_RDONLY) : -1);
    if (user) {
        program = QString("/proc/self/fd/%1").arg(binary.get());
        QProcessEnvironment environment = QProcessEnvironment::systemEnvironment();
        environment.insert("XDG_STATE_HOME", folder + "/guest/state");
        environment.insert("XDG_DATA_HOME", folder + "/guest/data");
        environment.insert("XDG_RUNTIME_DIR", folder + "/guest");
        process_.setProcessEnvironment(environment);
        process_.setChildProcessModifier([user] {
            if (::setgroups(0, nullptr) != 0 || ::setgid(user->second) != 0 || ::setuid(user->first) != 0) {
                ::_exit(99);
            }
        });
    }
    process_.start(program, words.mid(1));
    process_.waitForStarted();
}

Process::~Process() {
    signal(SIGCONT);
    stop(SIGTERM);
}

void Process::signal(int number) {
    if (process_.state() == QProcess::Running) {
        ::kill(static_cast<pid_t>(process_.processId()), number);
    }
}

Ran Process::stop(int signal) {
    this->signal(signal);
    return wait();
}

Ran Process::wait() {
    process_.closeWriteChannel();
    if (process_.state() != QProcess::NotRunning) {
        QEventLoop loop;
        QObject::connect(&process_, &QProcess::finished, &loop, &QEventLoop::quit);
        QTimer::singleShot(90'000, &loop, [this] { process_.kill(); });
        loop.exec();
    }
    const bool hasExited = process_.exitStatus() == QProcess::NormalExit && process_.error() != QProcess::FailedToStart;
    return {hasExited ? process_.exitCode() : -1, process_.readAllStandardOutput(), process_.readAllStandardError()};
}

Shell::Shell() {
    qunsetenv("NOTIFY_SOCKET");
    qunsetenv("FIVEFOLD_IO_TIMEOUT");
}

QString Shell::path(const QString& name) const {
    return name.startsWith('/') ? name : QString::fromStdString(home_.path(name.toStdString()));
}

ProcessPtr Shell::start(const QString& line) const {
    return std::make_unique<Process>(path(""), QStringList{FIVEFOLDCTL} + QProcess::splitCommand(line));
}

ProcessPtr Shell::startTool(const QString& line) const {
    return std::make_unique<Process>(path(""), QProcess::splitCommand(line));
}

Ran Shell::ctl(const QString& line, const QByteArray& input) const {
    const ProcessPtr process = start(line);
    process->process().write(input);
    return process->wait();
}

Ran Shell::ctlAs(uid_t user, gid_t group, const QString& line) const {
    return startAs(user, group, line)->wait();
}

ProcessPtr Shell::startAs(uid_t user, gid_t group, const QString& line) const {
    QFile::setPermissions(path(""), QFile::permissions(path("")) | QFile::ExeOther | QFile::ExeGroup);
    QDir().mkpath(path("guest"));
    if (::chown(qPrintable(path("guest")), user, group) != 0) {
        qFatal("Only root can run a command as another user.");
    }
    return std::make_unique<Process>(path(""), QStringList{FIVEFOLDCTL} + QProcess::splitCommand(line),
                                     std::pair{user, group});
}

Ran Shell::tool(const QString& line) const {
    return startTool(line)->wait();
}

ProcessPtr Shell::serve(const QString& options) const {
    ProcessPtr service = start("serve tank " + options);
    service->process().waitForReadyRead(60'000);
    if (!service->process().peek(7).startsWith("Serving")) {
        qWarning("%s", service->stop(SIGTERM).transcript().constData());
        return nullptr;
    }
    return service;
}

bool Shell::makeTank(int dataCount, const QString& options) {
    const Ran created = ctl(QString("create tank --data %1 --size 6M --images images %2").arg(dataCount).arg(options));
    if (created.exit != 0) {
        qWarning("%s", created.transcript().constData());
    }
    return created.exit == 0 && fillTank(6 << 20);
}

bool Shell::fillTank(qsizetype bytes) {
    data = noise(bytes);
    const Ran written = ctl("write tank -", data);
    if (written.exit != 0) {
        qWarning("%s", written.transcript().constData());
    }
    return written.exit == 0;
}

bool Shell::readsBack() const {
    const Ran ran = ctl(QString("read tank - --length %1").arg(data.size()));
    if (ran.exit != 0) {
        qWarning("%s", qPrintable(ran.err));
    }
    return ran.exit == 0 && ran.out == data;
}

QJsonObject Shell::status() const {
    return ctl("status tank --json").json();
}

QJsonObject Shell::member(const QString& role) const {
    for (const QJsonValue member : status()["members"].toArray()) {
        if (member["role"] == role) {
            return member.toObject();
        }
    }
    return {};
}

QString Shell::history(const QString& kind) const {
    QString lines;
    for (const QJsonValue event : ctl("history tank --json").json()["events"].toArray()) {
        lines += kind.isEmpty() || event["kind"] == kind ? event["message"].toString() + "\n" : "";
    }
    return lines;
}

void Shell::corrupt(const QString& role, qint64 offset, qsizetype length) {
    const QJsonObject found = member(role);
    write(found["path"].toString(), noise(length), found["data_offset"].toInteger() + offset);
}

void Shell::pull(const QString& roles) const {
    for (const QString& role : roles.split(' ')) {
        QFile::rename(path("images/" + role + ".img"), path(role + ".img"));
    }
}

void Shell::putBack(const QString& roles) const {
    for (const QString& role : roles.split(' ')) {
        QFile::rename(path(role + ".img"), path("images/" + role + ".img"));
    }
}

QByteArray Shell::fingerprint(const QString& folder) const {
    QCryptographicHash hash(QCryptographicHash::Md4);
    for (const QString& name : QDir(path(folder)).entryList(QDir::Files)) {
        hash.addData(name.toUtf8() + read(folder + "/" + name));
    }
    return hash.result().toHex();
}

QByteArray Shell::noise(qsizetype length) {
    const std::vector<std::uint8_t> bytes = randomBytes(random_, length);
    return {reinterpret_cast<const char*>(bytes.data()), length};
}

QByteArray Shell::read(const QString& name) const {
    QFile file(path(name));
    return file.open(QFile::ReadOnly) ? file.readAll() : QByteArray();
}

void Shell::write(const QString& name, const QByteArray& bytes, qint64 offset) const {
    QDir().mkpath(QFileInfo(path(name)).path());
    QFile file(path(name));
    if (!file.open(QFile::ReadWrite) || !file.seek(offset) || file.write(bytes) != bytes.size() || !file.flush() ||
        ::fsync(file.handle()) != 0) {
        QTest::qFail(qPrintable("Could not write " + name), __FILE__, __LINE__);
    }
}

void Shell::writeScript(const QString& name, const QByteArray& body) const {
    write(name, "#!/bin/sh\n" + body + "\n");
    QFile::setPermissions(path(name), QFile::ReadOwner | QFile::WriteOwner | QFile::ExeOwner);
}

void Shell::makeImage(const QString& name, qint64 bytes) const {
    write(name, {});
    QFile::resize(path(name), bytes);
}

bool comesTrue(const std::function<bool()>& condition) {
    for (const QDeadlineTimer deadline(30'000); !deadline.hasExpired(); QTest::qWait(200)) {
        if (condition()) {
            return true;
        }
    }
    return false;
}

bool hasTools(const QStringList& names) {
    return std::ranges::all_of(names, [](const QString& name) { return findProgram(name.toStdString()).has_value(); });
}

} // namespace fivefold::test
