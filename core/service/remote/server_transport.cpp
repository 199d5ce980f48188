#include "core/service/remote/server_transport.h"

#include "core/service/api/results.h"
#include "core/service/remote/relay_connection.h"
#include "core/service/remote/relay_messages.h"
#include "core/service/remote/server_array.h"

namespace fivefold {

ServerTransport::ServerTransport(ServerAddress address, std::string askpass)
    : address_(std::move(address)), wantedAskpass_(std::move(askpass)), thread_([this] { keepConnected(); }) {}

ServerTransport::~ServerTransport() {
    close();
    thread_.join();
}

ServerStatus ServerTransport::status() const {
    const std::lock_guard lock(mutex_);
    return status_;
}

std::string ServerTransport::homeFolder() const {
    const std::lock_guard lock(mutex_);
    return homeFolder_;
}

void ServerTransport::connectNow(std::string askpass) {
    const std::lock_guard lock(mutex_);
    if (status_.state == ServerStatus::State::Connected) {
        return;
    }
    wantedAskpass_ = std::move(askpass);
    status_ = {};
    if (connection_) {
        connection_->stop();
    }
    woken_.notify_one();
}

void ServerTransport::close() {
    const std::lock_guard lock(mutex_);
    isClosed_ = true;
    if (connection_) {
        connection_->stop();
    }
    woken_.notify_one();
}

Result<std::shared_ptr<RelayConnection>> ServerTransport::connection() const {
    const std::lock_guard lock(mutex_);
    if (status_.state == ServerStatus::State::Connected && connection_) {
        return connection_;
    }
    if (status_.problem.empty()) {
        return fail(ErrorCode::Gone, Message::tr("Connecting to {}…", address_.name()));
    }
    return fail(
        ErrorCode::Gone,
        Message::join({status_.state == ServerStatus::State::Stale
                           ? Message::tr("The link is stale, and will reconnect by itself.")
                           : Message::tr("The link is stale. To connect again, choose the server in the sidebar."),
                       status_.problem}));
}

Result<std::unique_ptr<CommandRunner>> ServerTransport::openArray(const std::string& array) {
    return std::make_unique<ServerArray>(shared_from_this(), array);
}

Result<std::any> ServerTransport::execute(const MachineRequest& request) {
    const Result<std::shared_ptr<RelayConnection>> relay = connection();
    FIVEFOLD_TRY(relay);
    const Result<ByteVector> body = (*relay)->ask(wire::toBody(RelayQuestion(AskMachine{request})), false);
    FIVEFOLD_TRY(body);
    return std::visit(
        [&]<typename R>(const R& /*given*/) {
            return mapped(wire::fromBody<typename R::Reply>(*body),
                          [](auto reply) { return std::any(std::move(reply)); });
        },
        request);
}

void ServerTransport::setStatus(ServerStatus status) {
    const std::lock_guard lock(mutex_);
    // The user has asked for a new try, and the end of the old one is no news.
    if (!wantedAskpass_) {
        status_ = std::move(status);
    }
}

void ServerTransport::keepConnected() {
    using enum ServerStatus::State;
    std::unique_lock lock(mutex_);
    while (!isClosed_) {
        const std::string askpass = std::exchange(wantedAskpass_, std::nullopt).value_or("");
        lock.unlock();
        const Error end = runConnection(askpass);
        setStatus({end.code == ErrorCode::Gone ? Stale : Refused, end.message});
        lock.lock();
        std::shared_ptr<RelayConnection> ended = std::move(connection_);
        // Ending ssh waits for it, and the UI thread must not wait for this lock meanwhile.
        lock.unlock();
        ended.reset();
        lock.lock();
        const auto isWoken = [this] { return isClosed_ || wantedAskpass_; };
        if (status_.state == Refused) {
            woken_.wait(lock, isWoken);
        } else {
            woken_.wait_for(lock, std::chrono::seconds(std::min(1 << std::min(failures_++, 4), 10)), isWoken);
        }
    }
}

Error ServerTransport::runConnection(const std::string& askpass) {
    using enum ServerStatus::State;
    Result<std::unique_ptr<SshProcess>> ssh = SshProcess::start(address_, askpass);
    if (!ssh) {
        return ssh.error();
    }
    const auto relay = std::make_shared<RelayConnection>(address_.name(), std::move(*ssh));
    std::unique_lock lock(mutex_);
    connection_ = relay;
    if (isClosed_ || wantedAskpass_) {
        relay->stop();
    }
    lock.unlock();
    const Result<std::string> home = relay->greet(!askpass.empty());
    if (!home) {
        return home.error();
    }
    lock.lock();
    homeFolder_ = *home;
    failures_ = 0;
    lock.unlock();
    setStatus({Connected});
    return relay->listen([this](const std::optional<Error>& silence) {
        setStatus(silence ? ServerStatus{Stale, silence->message} : ServerStatus{Connected});
    });
}

} // namespace fivefold
