#include "tests/ui/ssh_server.h"

#include "core/service/system/programs.h"

#include <unistd.h>

namespace fivefold::test {

bool SshServer::isAvailable() {
    // As root, sshd needs this empty folder, which only its service would have made.
    return hasTools({"ssh", "sshd", "ssh-keygen"}) && (::geteuid() != 0 || QDir().mkpath("/run/sshd"));
}

SshServer::SshServer(Shell& shell) : shell_(shell), programs_(shell) {
    listener_.listen(QHostAddress::LocalHost);
    QObject::connect(&listener_, &QTcpServer::newConnection, &listener_, [this] { accept(); });
    const auto write = [&](const char* name, QString text) {
        shell.write(name, text.replace("HERE/", shell.path("")).toUtf8());
    };
    QDir().mkpath(shell.path("server/bin"));
    QFile::link(FIVEFOLDCTL, shell.path("server/bin/fivefoldctl"));
    for (const char* key : {"host-key", "user-key"}) {
        Process(shell.path(""), {"ssh-keygen", "-q", "-t", "ed25519", "-N", "", "-f", key}).wait();
    }
    write("known-hosts", "nas " + shell.read("host-key.pub"));
    write("sshd-config",
          "HostKey HERE/host-key\nAuthorizedKeysFile HERE/user-key.pub\nStrictModes no\nUsePAM no\n"
          "PasswordAuthentication no\nKbdInteractiveAuthentication no\nPermitUserRC no\nForceCommand HERE/login\n");
    write("ssh-config", QString("HostName 127.0.0.1\nHostKeyAlias nas\nIdentityAgent none\n"
                                "IdentityFile HERE/user-key\nUserKnownHostsFile HERE/known-hosts\n"
                                "GlobalKnownHostsFile /dev/null\nPort %1\n")
                            .arg(port()));
    write("profile", "export HOME=HERE/server PATH=HERE/server/bin FIVEFOLD_DRIVES=no-drives\n"
                     "export XDG_STATE_HOME=$HOME/state XDG_DATA_HOME=$HOME/data XDG_RUNTIME_DIR=$HOME\n"
                     "export FIVEFOLD_SERVICE_DIR=$HOME/services FIVEFOLD_LOG_SOCKET=$HOME/log\n"
                     "export FIVEFOLD_LINK_DIR=$HOME/links FIVEFOLD_SYSTEM_ROOT=$HOME/system\n"
                     "export DBUS_SYSTEM_BUS_ADDRESS=unix:path=$HOME/bus\nunset DBUS_SESSION_BUS_ADDRESS\ncd\n");
    const QByteArray profile = ". " + shell.path("profile").toUtf8() + '\n';
    shell.writeScript("login",
                      profile + "printf 'Welcome, with no new line'\nexec /bin/sh -c \"$SSH_ORIGINAL_COMMAND\"\n");
    shell.writeScript("on-server", profile + "exec " FIVEFOLDCTL " \"$@\"\n");
    programs_.add("ssh", "exec " + QByteArray::fromStdString(*findProgram("ssh")) + " -F ssh-config \"$@\"\n");
}

SshServer::~SshServer() {
    setDown(true);
    // A relay closes its arrays before it ends, and their folder must last until then.
    comesTrue([this] { return QDir(shell_.path("server/fivefold")).entryList({"*.sock"}, QDir::System).isEmpty(); });
}

Ran SshServer::ctl(const QString& line) const {
    return shell_.tool(shell_.path("on-server") + ' ' + line);
}

void SshServer::addToProfile(const QByteArray& line) const {
    shell_.write("profile", line + '\n', shell_.read("profile").size());
}

void SshServer::setDown(bool isDown) {
    isDown_ = isDown;
    while (isDown && !connections_.isEmpty()) {
        const auto [socket, sshd] = connections_.takeFirst();
        sshd->disconnect();
        delete socket;
        sshd->closeWriteChannel();
        sshd->waitForFinished();
        delete sshd;
    }
}

void SshServer::setFrozen(bool isFrozen) {
    isFrozen_ = isFrozen;
    pump();
}

void SshServer::accept() {
    QTcpSocket* socket = listener_.nextPendingConnection();
    ++connectionCount_;
    if (isDown_) {
        delete socket;
        return;
    }
    auto* sshd = new QProcess;
    sshd->setStandardErrorFile(shell_.path("sshd-log"), QIODevice::Append);
    sshd->start(QString::fromStdString(*findProgram("sshd")), {"-i", "-e", "-f", shell_.path("sshd-config")});
    connections_.append({socket, sshd});
    QObject::connect(socket, &QTcpSocket::readyRead, socket, [this] { pump(); });
    QObject::connect(sshd, &QProcess::readyRead, socket, [this] { pump(); });
    QObject::connect(socket, &QTcpSocket::disconnected, sshd, &QProcess::closeWriteChannel);
    QObject::connect(sshd, &QProcess::finished, socket, &QTcpSocket::disconnectFromHost);
}

void SshServer::pump() {
    for (const auto& [socket, sshd] : connections_) {
        if (!isFrozen_ && socket->state() == QTcpSocket::ConnectedState && sshd->isOpen()) {
            sshd->write(socket->readAll());
            socket->write(sshd->readAll());
        }
    }
}

} // namespace fivefold::test
