#include "ui/shell/server_link.h"

#include "ui/language/text.h"

namespace fivefold::ui {

ServerLink::ServerLink(std::shared_ptr<ServerTransport> transport)
    : transport_(std::move(transport)), machine_(transport_), arrays_(machine_, key() + '/') {
    statusWatch_.callOnTimeout(this, &ServerLink::followStatus);
    statusWatch_.start(100);
}

ServerLink::~ServerLink() {
    transport_->close();
}

QString ServerLink::keyOf(const std::string& serverName) {
    return "server:" + qt(serverName);
}

Standing ServerLink::standing() const {
    switch (status_.state) {
    case ServerStatus::State::Connecting:
        return {name(), Tone::Muted, tr("Connecting…")};
    case ServerStatus::State::Connected:
        return {name(), Tone::Good, tr("Connected")};
    case ServerStatus::State::Stale:
        return {name(), Tone::Warning, tr("Out of reach, so what is shown is stale. Reconnecting…")};
    default:
        return {name(), Tone::Danger, tr("Not connected, so what is shown is stale.")};
    }
}

void ServerLink::connectNow(const std::string& askpass) {
    transport_->connectNow(askpass);
    followStatus();
}

void ServerLink::followStatus() {
    if (const ServerStatus now = transport_->status(); std::exchange(status_, now) != now) {
        if (now.state == ServerStatus::State::Connected) {
            machine_.inventory().refresh();
        }
        emit statusChanged();
    }
}

} // namespace fivefold::ui
