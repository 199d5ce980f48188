#include "ui/language/text.h"
#include "ui/shell/connect_dialog.h"
#include "ui/shell/main_window.h"
#include "ui/shell/server_page.h"
#include "ui/shell/sidebar.h"
#include "ui/wizard/kind_form.h"

#include <QStackedWidget>

namespace fivefold::ui {

ServerLink* MainWindow::serverOf(const QString& key) {
    const auto server = servers_.find(key.section('/', 0, 0));
    return server == servers_.end() ? nullptr : server->second.get();
}

ArrayList& MainWindow::arraysOf(const QString& key) {
    ServerLink* server = serverOf(key);
    return server != nullptr ? server->arrays() : arrays_;
}

void MainWindow::openServer(const ServerAddress& address, const std::optional<ArrayList::Finder>& find) {
    ServerLink* server = serverOf(ServerLink::keyOf(address.name()));
    if (server != nullptr) {
        server->connectNow(desktop_.askpass);
    } else {
        server = &addServer(std::make_shared<ServerTransport>(address, desktop_.askpass));
    }
    if (!find) {
        showServer(*server);
        return;
    }
    showPage(server->key());
    server->arrays().onceListed(this, [this, server, find] { openWith(server->arrays(), *find); });
}

void MainWindow::askForServer() {
    auto* dialog = new ConnectDialog(desktop_.askpass, this);
    connect(dialog, &ConnectDialog::connected, this, [this](const std::shared_ptr<ServerTransport>& transport) {
        // Where it is listed already, the login that has just succeeded takes the old one's place.
        removeServer(ServerLink::keyOf(transport->serverName()));
        showServer(addServer(transport));
    });
    dialog->open();
}

ServerLink& MainWindow::addServer(std::shared_ptr<ServerTransport> transport) {
    auto made = std::make_unique<ServerLink>(std::move(transport));
    ServerLink& server = *made;
    servers_[server.key()] = std::move(made);
    SidebarItem* item = sidebar_->addServer(server.key(), server.name());
    item->setStanding(server.standing());
    follow(server.arrays());
    connect(&server, &ServerLink::statusChanged, item, [this, item, &server] {
        item->setStanding(server.standing());
        // A mistyped name is not kept.
        if (server.status().state == ServerStatus::State::Connected) {
            rememberServer(server.name(), true);
        }
    });
    return server;
}

void MainWindow::removeServer(const QString& key) {
    const auto server = servers_.extract(key);
    if (!server) {
        return;
    }
    rememberServer(server.mapped()->name(), false);
    // Whatever was being opened there will never answer.
    unsetCursor();
    for (const QString& array : server.mapped()->arrays().keys()) {
        dropPage(array);
    }
    dropPage(key);
    sidebar_->removeServer(key);
}

void MainWindow::addRememberedServers() {
    // These log in without asking anything, so that a start is never met by a row of password dialogs.
    for (const QString& name : settings_.value("servers").toStringList()) {
        if (const Result<ServerAddress> address = parseServerAddress(name.toStdString());
            address && serverOf(ServerLink::keyOf(address->name())) == nullptr) {
            addServer(std::make_shared<ServerTransport>(*address));
        }
    }
}

void MainWindow::rememberServer(const QString& name, bool isWanted) {
    QStringList names = settings_.value("servers").toStringList();
    if (names.contains(name) != isWanted) {
        names.removeAll(name);
        settings_.setValue("servers", isWanted ? names << name : names);
    }
}

void MainWindow::showServer(ServerLink& server, const QString& arrayKey) {
    showPage(server.key());
    server.arrays().onceListed(this, [this, &server, arrayKey] {
        const QString key = server.arrays().find(arrayKey) != nullptr ? arrayKey : server.arrays().firstKey();
        if (currentKey_ == server.key() && !key.isEmpty()) {
            showPage(key);
        }
    });
}

QWidget* MainWindow::makeServerPage(ServerLink& server) {
    auto* page = new ServerPage(server, stack_);
    connect(page, &ServerPage::connectWanted, this, [this, &server] { server.connectNow(desktop_.askpass); });
    // Queued, since it deletes the button that was clicked.
    connect(
        page, &ServerPage::disconnectWanted, this, [this, key = server.key()] { removeServer(key); },
        Qt::QueuedConnection);
    connect(page, &ServerPage::newArrayWanted, this,
            [this, &server] { startWizard(server.arrays(), ArrayKind::Drives); });
    connect(page, &ServerPage::arrayWanted, this,
            [this, &server](const QString& array) { openWith(server.arrays(), FindArray{array.toStdString()}); });
    return page;
}

} // namespace fivefold::ui
