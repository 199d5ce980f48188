#pragma once

#include "core/service/remote/server_transport.h"
#include "ui/widgets/form_dialog.h"

#include <QTimer>

namespace fivefold::ui {

/// Asks for a server, and stays open until the login has succeeded.
class ConnectDialog : public FormDialog {
    Q_OBJECT

public:
    /// `askpass` is the program through which ssh may put questions to the user.
    ConnectDialog(std::string askpass, QWidget* parent);

signals:
    void connected(const std::shared_ptr<fivefold::ServerTransport>& server);

private:
    void logIn();
    void followLogin();
    void endLogin();

    std::string askpass_;
    QLineEdit* address_;
    std::shared_ptr<ServerTransport> server_;
    QTimer loginWatch_;
};

} // namespace fivefold::ui
