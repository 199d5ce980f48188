#include "core/service/wire/greeting.h"

#include "core/service/api/results.h"
#include "core/service/system/places.h"

#include <fmt/format.h>

#include <atomic>

namespace fivefold {
namespace {

std::vector<std::string> socketsIn(const std::string& folder, const std::string& prefix) {
    std::vector<std::string> sockets = entriesOf(folder);
    std::erase_if(sockets, [&](const std::filesystem::path& path) {
        return !path.filename().string().starts_with(prefix) || path.extension() != ".sock";
    });
    return sockets;
}

/// Anyone can make a socket, so another user's process is believed only if it has one of the members open.
bool holdsAnyOf(pid_t process, const std::vector<std::string>& identities) {
    return std::ranges::any_of(entriesOf(fmt::format("/proc/{}/fd", process)), [&](const std::string& link) {
        return std::ranges::count(identities, identityAt(link)) > 0;
    });
}

} // namespace

Result<std::string> newSocketPath(const Uuid& array) {
    static std::atomic<int> count = 0;
    return mapped(makeRuntimeFolder(), [&](const std::string& folder) {
        return fmt::format("{}/{}.{}-{}.sock", folder, array.text(), ::getpid(), count++);
    });
}

Result<Greeted> greet(const std::string& socketPath, const Hello& hello) {
    Result<Channel> channel = Channel::connect(socketPath);
    if (!channel && channel.error().code == ErrorCode::NotFound) {
        // Its owner was killed.
        ::unlink(socketPath.c_str());
    } else if (!channel && channel.error().code == ErrorCode::Denied) {
        return fail(ErrorCode::Denied,
                    Message::tr("Another user's process owns the array. Use sudo, or join the group that its admin "
                                "names with `fivefoldctl care ARRAY --group GROUP`."));
    }
    FIVEFOLD_TRY(channel);
    const ucred owner = channel->peer();
    if (owner.uid != 0 && owner.uid != ::geteuid() && !holdsAnyOf(owner.pid, hello.identities)) {
        return fail(ErrorCode::NotFound, Message::tr("{} belongs to a stranger.", socketPath));
    }
    // A refusal may be waiting even where this fails.
    std::ignore = channel->send(hello);
    Result<SocketMessage> answer = channel->receive(std::chrono::seconds(10));
    if (!answer && answer.error().code != ErrorCode::Gone) {
        return std::unexpected(answer.error());
    }
    if (answer && std::holds_alternative<Error>(*answer)) {
        return std::unexpected(std::get<Error>(*answer));
    }
    if (!answer || !std::holds_alternative<Welcome>(*answer)) {
        return fail(ErrorCode::NotFound, Message::tr("The array's owner is leaving."));
    }
    return Greeted{socketPath, std::move(*channel), std::get<Welcome>(*answer)};
}

Result<Greeted> greetOwner(const Uuid& array, const Hello& hello) {
    Result<Greeted> outcome = fail(ErrorCode::NotFound, Message::tr("Nobody owns the array."));
    for (const std::string& folder : socketFolders()) {
        for (const std::string& path : socketsIn(folder, array.text())) {
            Result<Greeted> greeted = greet(path, hello);
            if (greeted) {
                return greeted;
            }
            if (greeted.error().code != ErrorCode::NotFound) {
                outcome = std::move(greeted);
            }
        }
    }
    return outcome;
}

std::vector<KnownArray> arraysOfServices(const std::vector<KnownArray>& except) {
    std::vector<KnownArray> arrays;
    for (const std::string& path : socketsIn(serviceFolder(), "")) {
        if (std::ranges::any_of(except, [&](const KnownArray& known) { return path.contains(known.uuid.text()); })) {
            continue;
        }
        if (const Result<Greeted> greeted = greet(path, {}); greeted && greeted->welcome.array.copyTag.empty()) {
            arrays.push_back(greeted->welcome.array);
        }
    }
    return arrays;
}

} // namespace fivefold
