#include "core/array/multihost/process_mark.h"

#include "core/device/mounts.h"

#include <sys/utsname.h>
#include <unistd.h>

#include <csignal>
#include <filesystem>

namespace fivefold {

ProcessMark markOfThisProcess() {
    utsname machine{};
    ::uname(&machine);
    std::error_code error;
    const std::string boot = readSmallFile("/proc/sys/kernel/random/boot_id").substr(0, 36);
    const std::string processes = std::filesystem::read_symlink("/proc/self/ns/pid", error);
    return {machine.nodename, boot.empty() || error ? "" : boot + ' ' + processes,
            static_cast<std::uint32_t>(::getpid())};
}

bool isKnownToHaveEnded(const ProcessMark& other, const ProcessMark& self) {
    const auto id = static_cast<pid_t>(other.id);
    // Two guests that were cloned while running have one boot id, but should differ in name.
    return !self.boot.empty() && other.boot == self.boot && other.host == self.host && id > 0 && ::kill(id, 0) != 0 &&
           errno == ESRCH;
}

} // namespace fivefold
