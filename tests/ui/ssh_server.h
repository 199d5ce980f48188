#pragma once

#include "tests/ctl/alert_receivers.h"

namespace fivefold::test {

/// A real sshd on the loopback address, in front of a Fivefold with a home of its own in the folder `server`. The ssh
/// in PATH reaches it under any name, such as "nas". Its traffic passes through this object while the event loop runs,
/// so that a test can cut it or hold it up.
class SshServer {
public:
    static bool isAvailable();

    explicit SshServer(Shell& shell);
    ~SshServer();

    [[nodiscard]] int port() const { return listener_.serverPort(); }
    [[nodiscard]] int connectionCount() const { return connectionCount_; }
    /// Runs fivefoldctl as on the server.
    Ran ctl(const QString& line) const;
    /// Adds to what a login runs before its command.
    void addToProfile(const QByteArray& line) const;

    /// While it is down, it hangs up on everyone.
    void setDown(bool isDown);
    /// While it is frozen, connections stay open and nothing passes.
    void setFrozen(bool isFrozen);

private:
    void accept();
    void pump();

    Shell& shell_;
    PrivatePrograms programs_;
    QTcpServer listener_;
    QList<std::pair<QTcpSocket*, QProcess*>> connections_;
    int connectionCount_ = 0;
    bool isDown_ = false;
    bool isFrozen_ = false;
};

} // namespace fivefold::test
