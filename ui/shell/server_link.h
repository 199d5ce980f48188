#pragma once

#include "core/service/remote/server_transport.h"
#include "ui/shell/array_list.h"

#include <QTimer>

namespace fivefold::ui {

/// A server in the sidebar: its connection, its drives and its arrays.
class ServerLink : public QObject {
    Q_OBJECT

public:
    explicit ServerLink(std::shared_ptr<ServerTransport> transport);
    /// Hangs up, so that nothing is left waiting for the server.
    ~ServerLink() override;

    /// Of its page. The keys of its arrays are this, a slash, and their own.
    static QString keyOf(const std::string& serverName);
    [[nodiscard]] QString key() const { return keyOf(machine_.serverName()); }
    [[nodiscard]] QString name() const { return QString::fromStdString(machine_.serverName()); }
    [[nodiscard]] const ServerStatus& status() const { return status_; }
    [[nodiscard]] Standing standing() const;

    [[nodiscard]] Machine& machine() { return machine_; }
    [[nodiscard]] ArrayList& arrays() { return arrays_; }
    void connectNow(const std::string& askpass);

signals:
    void statusChanged();

private:
    void followStatus();

    std::shared_ptr<ServerTransport> transport_;
    Machine machine_;
    ArrayList arrays_;
    ServerStatus status_;
    QTimer statusWatch_;
};

} // namespace fivefold::ui
