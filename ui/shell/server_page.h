#pragma once

#include <QWidget>

class QPushButton;

namespace fivefold::ui {

class Banner;
class DrivesPage;
class ServerLink;

/// A server's connection, and its drives. The link outlives it.
class ServerPage : public QWidget {
    Q_OBJECT

public:
    explicit ServerPage(ServerLink& server, QWidget* parent = nullptr);

signals:
    void connectWanted();
    void disconnectWanted();
    void newArrayWanted();
    /// A UUID, or a folder on the server.
    void arrayWanted(const QString& array);

private:
    void refresh();
    void askForFolder();

    ServerLink& server_;
    Banner* banner_;
    QPushButton* connect_;
    QPushButton* openFolder_;
    DrivesPage* drives_;
    bool wasConnected_ = false;
};

} // namespace fivefold::ui
