#include "ui/shell/connect_dialog.h"

#include "ui/language/text.h"

namespace fivefold::ui {

ConnectDialog::ConnectDialog(std::string askpass, QWidget* parent)
    : FormDialog(tr("Connect to a server"),
                 tr("The window logs in with your own ssh, so your keys and your ssh configuration apply. No password "
                    "is stored. The server needs the package fivefold-server."),
                 tr("Connect"), parent),
      askpass_(std::move(askpass)), address_(new QLineEdit) {
    address_->setObjectName("address");
    address_->setPlaceholderText(tr("For example, root@nas or root@192.168.1.20:2222"));
    QFormLayout* form = makeForm();
    form->addRow(tr("Server"), address_);
    body()->addLayout(form);
    body()->addWidget(makeParagraph(tr("To make arrays of the server's drives, log in as root."), Tone::Muted));
    body()->addStretch(1);
    setReady(false);
    connect(address_, &QLineEdit::textChanged, this, [this] { setReady(!address_->text().trimmed().isEmpty()); });
    connect(this, &FormDialog::submitted, this, &ConnectDialog::logIn);
    loginWatch_.callOnTimeout(this, &ConnectDialog::followLogin);
}

void ConnectDialog::logIn() {
    const Result<ServerAddress> address = parseServerAddress(address_->text().toStdString());
    if (!address) {
        showMessage(Tone::Danger, tr("That is not a server's address."), qt(address.error().message));
        return;
    }
    // It is not marked busy, so that Cancel can end a login that hangs.
    setReady(false);
    address_->setReadOnly(true);
    showMessage(Tone::Accent, tr("Connecting to %1…").arg(qt(address->name())));
    server_ = std::make_shared<ServerTransport>(*address, askpass_);
    loginWatch_.start(50);
}

void ConnectDialog::followLogin() {
    const ServerStatus status = server_->status();
    if (status.state == ServerStatus::State::Connecting) {
        return;
    }
    if (status.state == ServerStatus::State::Connected) {
        emit connected(server_);
        accept();
    } else {
        showMessage(Tone::Danger, tr("Not connected."), qt(status.problem));
    }
    endLogin();
}

void ConnectDialog::endLogin() {
    loginWatch_.stop();
    server_.reset();
    address_->setReadOnly(false);
    setReady(true);
}

} // namespace fivefold::ui
