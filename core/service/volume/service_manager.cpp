#include "core/service/volume/service_manager.h"

#include "core/service/system/programs.h"

#include <systemd/sd-daemon.h>

#include <algorithm>

namespace fivefold {

void notifyReady() {
    sd_notify(0, "READY=1");
}

void notifyStopping() {
    sd_notify(0, "STOPPING=1");
}

void notifyStillStopping(const Message& reason) {
    // A newline in a path would start another assignment.
    std::string status = "STATUS=" + reason.english();
    std::ranges::replace(status, '\n', ' ');
    if (sd_notify(0, status.c_str()) <= 0) {
        return;
    }
    const Result<ProgramResult> machine =
        sd_booted() > 0 ? runProgram({"systemctl", "is-system-running"}) : ProgramResult();
    if (!machine || !machine->output.starts_with("stopping")) {
        sd_notify(0, "EXTEND_TIMEOUT_USEC=300000000");
    }
}

} // namespace fivefold
