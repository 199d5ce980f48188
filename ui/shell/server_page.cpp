#include "ui/shell/server_page.h"

#include "ui/dialogs/machine_path_field.h"
#include "ui/drives/drives_page.h"
#include "ui/language/text.h"
#include "ui/shell/server_link.h"
#include "ui/widgets/form_dialog.h"

namespace fivefold::ui {

ServerPage::ServerPage(ServerLink& server, QWidget* parent)
    : QWidget(parent), server_(server), banner_(new Banner(TextStyle::Strong)),
      connect_(makeButton(tr("Connect now"), "connectNow", ButtonKind::Primary)),
      openFolder_(makeButton(tr("Open a folder…"), "openServerFolder")),
      drives_(new DrivesPage(server.machine().inventory())) {
    auto* header = new PageHeader(server.name(), tr("A server, reached through ssh"));
    QPushButton* leave = makeButton(tr("Disconnect"), "disconnect");
    leave->setToolTip(tr("Takes the server off the sidebar. Its services keep running."));
    header->addControl(openFolder_);
    header->addControl(leave);
    banner_->addControl(connect_);
    QVBoxLayout* top = makeColumn({header, banner_}, kCardSpacing);
    top->setContentsMargins(kPageMargin, 14, kPageMargin, 0);
    QVBoxLayout* column = makeColumn({}, 0);
    column->addLayout(top);
    column->addWidget(drives_, 100);
    column->addStretch(1);
    setLayout(column);

    connect(connect_, &QPushButton::clicked, this, &ServerPage::connectWanted);
    connect(leave, &QPushButton::clicked, this, &ServerPage::disconnectWanted);
    connect(openFolder_, &QPushButton::clicked, this, &ServerPage::askForFolder);
    connect(drives_, &DrivesPage::newArrayWanted, this, &ServerPage::newArrayWanted);
    connect(drives_, &DrivesPage::arrayWanted, this, &ServerPage::arrayWanted);
    connect(&server, &ServerLink::statusChanged, this, &ServerPage::refresh);
    refresh();
}

void ServerPage::refresh() {
    const ServerStatus& status = server_.status();
    const bool isConnected = status.state == ServerStatus::State::Connected;
    wasConnected_ = wasConnected_ || isConnected || !server_.machine().inventory().drives().empty();
    const Standing standing = server_.standing();
    const bool hasFailed = !status.problem.empty();
    banner_->setMessage(standing.tone, hasFailed && !wasConnected_ ? tr("Not connected.") : standing.words,
                        qt(status.problem));
    connect_->setVisible(hasFailed);
    openFolder_->setEnabled(isConnected);
    drives_->setVisible(wasConnected_);
    drives_->setEnabled(isConnected);
}

void ServerPage::askForFolder() {
    auto* dialog = new FormDialog(tr("Open a folder on %1").arg(server_.name()),
                                  tr("Name the folder that holds an array's members."), tr("Open"), this);
    auto* folder = new MachinePathField(server_.machine(), PathKind::Folder, "folder", tr("Folder"));
    dialog->body()->addWidget(folder);
    dialog->setReady(false);
    connect(folder, &MachinePathField::changed, dialog, [=] { dialog->setReady(!folder->path().isEmpty()); });
    connect(dialog, &FormDialog::submitted, this, [=, this] {
        emit arrayWanted(folder->path());
        dialog->accept();
    });
    dialog->open();
}

} // namespace fivefold::ui
