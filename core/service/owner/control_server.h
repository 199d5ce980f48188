#pragma once

#include "core/service/open_array/writer.h"
#include "core/service/owner/command_endpoint.h"
#include "core/service/wire/channel.h"

#include <list>
#include <mutex>
#include <thread>

namespace fivefold {

/// The control socket of an owned array. It admits the owner's user, root and one group, and serves each client on a
/// thread of its own.
class ControlServer {
public:
    struct Handlers {
        std::function<Result<Welcome>(const Hello&, bool isAdmin)> greet;
        /// `isAdmin` is false for someone who came in through the group.
        std::function<std::expected<Result<Reply>, Departure>(const Command&, bool isAdmin, Writer&)> execute;
    };

    static Result<std::unique_ptr<ControlServer>> listen(const Uuid& array, std::optional<gid_t> group,
                                                         Handlers handlers);
    ~ControlServer();

    /// Takes no more clients or commands, and waits for the commands that are running.
    void drain();
    /// After drain(): tells each client whether its own writes are durable, and to look for the next owner.
    void sayGoodbye();

private:
    struct Client {
        explicit Client(Descriptor socket) : channel(std::move(socket)) {}
        Channel channel;
        Writer writer;
        std::atomic<bool> hasLeft = false;
        std::thread thread;
    };

    ControlServer(std::string path, Descriptor socket, std::optional<gid_t> group, Handlers handlers);
    void acceptClients();
    void serve(Client& client);
    Status converse(Channel& channel, Writer& writer);

    std::string path_;
    Descriptor socket_;
    std::optional<gid_t> group_;
    Handlers handlers_;
    std::atomic<bool> isDraining_ = false;
    std::list<Client> clients_; ///< The accepting thread's, until drain() has joined it.
    std::thread accepting_;
};

} // namespace fivefold
