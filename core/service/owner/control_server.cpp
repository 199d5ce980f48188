#include "core/service/owner/control_server.h"

#include "core/service/wire/greeting.h"

namespace fivefold {
namespace {

constexpr std::size_t kMostClients = 128;

} // namespace

Result<std::unique_ptr<ControlServer>> ControlServer::listen(const Uuid& array, std::optional<gid_t> group,
                                                             Handlers handlers) {
    const Result<std::string> path = newSocketPath(array);
    FIVEFOLD_TRY(path);
    Result<Descriptor> socket = listenOn(*path, group);
    FIVEFOLD_TRY(socket);
    return std::unique_ptr<ControlServer>(new ControlServer(*path, std::move(*socket), group, std::move(handlers)));
}

ControlServer::ControlServer(std::string path, Descriptor socket, std::optional<gid_t> group, Handlers handlers)
    : path_(std::move(path)), socket_(std::move(socket)), group_(group), handlers_(std::move(handlers)),
      accepting_([this] { acceptClients(); }) {}

ControlServer::~ControlServer() {
    drain();
}

void ControlServer::drain() {
    if (isDraining_.exchange(true)) {
        return;
    }
    ::unlink(path_.c_str());
    ::shutdown(socket_.get(), SHUT_RDWR);
    accepting_.join();
    socket_ = Descriptor();
    for (Client& client : clients_) {
        client.channel.stopReceiving();
    }
    for (Client& client : clients_) {
        client.thread.join();
    }
}

void ControlServer::sayGoodbye() {
    for (Client& client : clients_) {
        // A session has two connections and acts on the first goodbye, so the idle one must report the other's writes.
        const auto isUnsynced = [&](const Client& other) {
            const bool speaksFor = client.writer.hasWritten()
                                       ? &other == &client
                                       : !other.hasLeft && other.channel.peer().pid == client.channel.peer().pid;
            return speaksFor && !other.writer.isSynced();
        };
        // A client that has gone needs no goodbye.
        std::ignore = client.channel.send(Goodbye{std::ranges::none_of(clients_, isUnsynced)});
    }
    clients_.clear();
}

void ControlServer::acceptClients() {
    while (!isDraining_) {
        Descriptor socket(::accept4(socket_.get(), nullptr, nullptr, SOCK_CLOEXEC));
        clients_.remove_if([](Client& client) { return client.hasLeft && (client.thread.join(), true); });
        if (!socket) {
            std::this_thread::sleep_for(std::chrono::milliseconds(isDraining_ ? 0 : 50));
        } else if (clients_.size() >= kMostClients) {
            std::ignore = Channel(std::move(socket))
                              .send(Error{ErrorCode::Busy, Message::tr("The array's owner has too many clients.")});
        } else {
            Client& client = clients_.emplace_back(std::move(socket));
            client.thread = std::thread([this, &client] { serve(client); });
        }
    }
}

void ControlServer::serve(Client& client) {
    const Status status = converse(client.channel, client.writer);
    if (status || isDraining_) {
        // It is owed a goodbye.
        return;
    }
    client.writer.close();
    if (status.error().code != ErrorCode::Gone) {
        std::ignore = client.channel.send(status.error());
    }
    client.channel.stopReceiving();
    client.hasLeft = true;
}

/// Succeeds only where the owner is leaving.
Status ControlServer::converse(Channel& channel, Writer& writer) {
    const uid_t user = channel.peer().uid;
    const bool isAdmin = user == 0 || user == ::geteuid();
    if (!isAdmin && (!group_ || std::ranges::count(channel.peerGroups(), *group_) == 0)) {
        return fail(ErrorCode::Denied,
                    Message::tr("The array's owner admits only its own user, root, and the admin's group."));
    }
    const Result<SocketMessage> first = channel.receive(std::chrono::seconds(10));
    FIVEFOLD_TRY(first);
    const auto* hello = std::get_if<Hello>(&*first);
    if (hello == nullptr || hello->version != kProtocolVersion) {
        return fail(ErrorCode::NewerFormat,
                    Message::tr("The array's owner speaks version {} of the protocol, and no other. Use the same "
                                "version of Fivefold for both, or restart the owner after an upgrade.",
                                kProtocolVersion));
    }
    const Result<Welcome> welcome = handlers_.greet(*hello, isAdmin);
    FIVEFOLD_TRY(welcome);
    FIVEFOLD_TRY(channel.send(*welcome));
    while (true) {
        const Result<SocketMessage> message = channel.receive();
        FIVEFOLD_TRY(message);
        const auto* request = std::get_if<Request>(&*message);
        if (request == nullptr) {
            return fail(ErrorCode::InvalidArgument, Message::tr("Only requests may follow the greeting."));
        }
        auto outcome = handlers_.execute(request->command, isAdmin, writer);
        if (!outcome) {
            return {};
        }
        Result<Reply>& reply = *outcome;
        FIVEFOLD_TRY(channel.send(reply ? SocketMessage(Response{std::move(*reply)}) : SocketMessage(reply.error())));
    }
}

} // namespace fivefold
