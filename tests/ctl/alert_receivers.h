#pragma once

#include "tests/ctl/shell.h"

#include <QDir>
#include <QJsonDocument>
#include <QTcpServer>
#include <QTcpSocket>

// The far ends of alerts. Each goes with its object.
namespace fivefold::test {

/// An HTTP server on the loopback address. It answers while the event loop runs.
class WebhookServer {
public:
    struct Post {
        QByteArray head;
        QJsonObject json;
        int answer = 0;
    };

    WebhookServer() {
        server_.listen(QHostAddress::LocalHost);
        QObject::connect(&server_, &QTcpServer::newConnection, &server_, [this] {
            QTcpSocket* socket = server_.nextPendingConnection();
            QObject::connect(socket, &QTcpSocket::readyRead, socket, [this, socket] { take(*socket); });
        });
    }

    [[nodiscard]] QString address() const { return QString("127.0.0.1:%1").arg(server_.serverPort()); }
    [[nodiscard]] QString url(const QString& path) const { return "http://" + address() + path; }
    /// The keys of the alerts that it has taken.
    [[nodiscard]] QStringList accepted() const {
        QStringList keys;
        for (const Post& post : posts) {
            if (post.answer == 200) {
                keys << post.json["key"].toString();
            }
        }
        return keys;
    }
    void stop() { server_.close(); }

    int status = 200;
    QList<Post> posts;

private:
    void take(QTcpSocket& socket) {
        const QByteArray request = socket.peek(1 << 20);
        const qsizetype gap = request.indexOf("\r\n\r\n");
        const QJsonDocument body = QJsonDocument::fromJson(request.mid(gap + 4));
        if (gap < 0 || !body.isObject()) {
            return;
        }
        posts.append({socket.readAll().first(gap + 2), body.object(), status});
        // As many servers do, it quotes the path in its answer.
        const QByteArray path = request.split(' ').value(1);
        socket.write("HTTP/1.1 " + QByteArray::number(status) + ' ' + path + "\r\nLocation: " + path +
                     "/moved\r\nConnection: close\r\n\r\n" + path);
        socket.disconnectFromHost();
    }

    QTcpServer server_;
};

/// Puts the folder `bin` of the shell's home first in PATH, for programs that stand in for the machine's.
class PrivatePrograms {
public:
    explicit PrivatePrograms(const Shell& shell) : shell_(shell) {
        QDir().mkpath(shell.path("bin"));
        qputenv("PATH", shell.path("bin").toLocal8Bit() + ':' + usualPath_);
    }
    ~PrivatePrograms() { qputenv("PATH", usualPath_); }

    /// It runs in the shell's home.
    void add(const QString& name, const QByteArray& script) const {
        QFile::remove(shell_.path("bin/" + name));
        shell_.writeScript("bin/" + name, "cd '" + shell_.path("").toLocal8Bit() + "'\n" + script);
    }

    /// It keeps its arguments in `recipients` and each message in `mailbox`, and fails while `mail-down` exists.
    void addSendmail() const {
        add("sendmail", "if [ -e mail-down ]; then echo 'no route to the relay' >&2; exit 75; fi\n"
                        "printf '%s\\n' \"$@\" >recipients\ncat >>mailbox\n");
    }

private:
    const Shell& shell_;
    QByteArray usualPath_ = qgetenv("PATH");
};

} // namespace fivefold::test
