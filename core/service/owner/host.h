#pragma once

#include "core/service/owner/control_server.h"
#include "core/service/owner/owner.h"

#include <future>
#include <shared_mutex>

namespace fivefold {

/// An Owner behind its control socket. It runs the commands of this process and of others until it is destroyed, or
/// gives way to a service. Thread-safe.
class Host final : public CommandEndpoint {
public:
    /// Fails with Busy where another process has the array or one of its members.
    static Result<std::shared_ptr<Host>> open(const KnownArray& array, MemberScan scan, const OwnerOptions& options);
    /// Serves on until the volume has no user left, or a signal insists.
    ~Host() override;

    std::expected<Result<Reply>, Departure> execute(const Command& command) override;
    Status stopServing() override;

private:
    Host(Descriptor lock, std::unique_ptr<Owner> owner, OwnerOptions options);
    Result<Welcome> greet(const Hello& hello, bool isAdmin);
    std::expected<Result<Reply>, Departure> run(const Command& command, bool isAdmin, Writer& writer);
    void reopenForWriting();
    void leaveSoon();
    void close();

    Descriptor lock_;
    std::shared_mutex gate_; ///< Held exclusively to change `owner_`, `options_` and `departure_`.
    std::unique_ptr<Owner> owner_;
    OwnerOptions options_;
    Departure departure_;
    Writer writer_; ///< This process's own session.
    std::unique_ptr<ControlServer> server_;
    std::promise<void> opened_;
    std::once_flag leaving_;
    std::thread leaver_;
};

} // namespace fivefold
