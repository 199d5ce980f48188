#include "app/ctl/commands.h"
#include "core/service/remote/relay.h"
#include "core/service/system/signals.h"

#include <fcntl.h>

namespace fivefold::ctl {
namespace {

Result<Exit> runRelayCommand(const Arguments& /*arguments*/) {
    if (::isatty(STDIN_FILENO) != 0 || ::isatty(STDOUT_FILENO) != 0) {
        return fail(ErrorCode::InvalidArgument,
                    Message::plain("The window runs this command by itself. On your desktop, run "
                                   "`fivefold --host USER@HOST`."));
    }
    catchSignals();
    FrameStream stream(Descriptor(::fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 3)),
                       Descriptor(::fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 3)));
    // No library or child may print into the stream, or keep it open.
    const Descriptor nothing(::open("/dev/null", O_RDWR | O_CLOEXEC));
    ::dup2(nothing.get(), STDIN_FILENO);
    ::dup2(nothing.get(), STDOUT_FILENO);
    runRelay(stream);
    return Exit::Done;
}

} // namespace

CommandSpecs relayCommands() {
    return {{"relay",
             "Answer a window on another computer, which runs this through ssh",
             "fivefold --host root@nas   # on the desktop; it runs `ssh root@nas fivefoldctl relay`",
             {},
             runRelayCommand}};
}

} // namespace fivefold::ctl
