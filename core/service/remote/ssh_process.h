#pragma once

#include "core/service/remote/frame_stream.h"
#include "core/service/remote/server_address.h"

#include <sys/types.h>

#include <memory>

namespace fivefold {

/// The user's own ssh, running `fivefoldctl relay` on a server. Destroying it ends ssh.
class SshProcess {
public:
    /// `askpass` is the program through which ssh may ask for a password, or about a new server's key. With none, it
    /// asks nothing.
    static Result<std::unique_ptr<SshProcess>> start(const ServerAddress& address, const std::string& askpass);
    SshProcess(const SshProcess&) = delete;
    SshProcess& operator=(const SshProcess&) = delete;
    ~SshProcess();

    [[nodiscard]] FrameStream& stream() { return stream_; }
    /// Ends ssh, and says why it had stopped. The code is Gone where trying again may help without the user.
    /// Only one thread may call this.
    Error finish();

private:
    SshProcess(std::string server, pid_t process, Descriptor socket, Descriptor messages);
    /// Returns ssh's exit status, or a negative number where a signal ended it.
    int reap(std::chrono::milliseconds grace);

    std::string server_;
    pid_t process_;
    FrameStream stream_;
    Descriptor messages_; ///< A file in memory that has ssh's standard error.
};

} // namespace fivefold
