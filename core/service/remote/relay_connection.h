#pragma once

#include "core/service/remote/ssh_process.h"

#include <future>
#include <map>

namespace fivefold {

/// One login to a server, which carries any number of questions at once. One thread calls greet() and then listen().
/// Any may call the rest.
class RelayConnection {
public:
    using Bytes = std::vector<std::uint8_t>;

    RelayConnection(std::string server, std::unique_ptr<SshProcess> ssh)
        : server_(std::move(server)), ssh_(std::move(ssh)) {}

    /// Waits for the relay to start, and returns the user's home folder there. A user who may be typing a password
    /// is given as long as they need.
    Result<std::string> greet(bool mayBeAsking);
    /// Hands out answers until the connection ends, and returns why it did. `onSilence` is told when the server falls
    /// silent, and with nothing when it is heard again.
    Error listen(const std::function<void(const std::optional<Error>&)>& onSilence);

    /// Blocks. A query is given up when the server falls silent; anything else only when the connection ends.
    Result<Bytes> ask(Bytes question, bool isQuery);
    void stop() { ssh_->stream().stop(); }

private:
    struct Waiter {
        std::promise<Result<Bytes>> answer;
        bool isQuery = false;
    };

    void settle(std::int64_t id, Result<Bytes> answer);
    void setTrouble(const std::optional<Error>& trouble, bool hasEnded);

    std::string server_;
    std::unique_ptr<SshProcess> ssh_;
    std::mutex mutex_; ///< For the rest.
    std::map<std::int64_t, Waiter> waiters_;
    std::int64_t lastId_ = 0;
    std::optional<Error> trouble_;
};

} // namespace fivefold
