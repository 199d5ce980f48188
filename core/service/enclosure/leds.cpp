#include "core/service/enclosure/leds.h"

#include "core/device/descriptor.h"
#include "core/service/system/programs.h"

#include <fcntl.h>

namespace fivefold {

Status setSlotLed(const std::string& folder, bool isOn) {
    const std::string path = folder + "/locate";
    const Descriptor file(::open(path.c_str(), O_WRONLY | O_CLOEXEC));
    if (!file || ::write(file.get(), isOn ? "1" : "0", 1) != 1) {
        return failFromErrno(errno, Message::tr("write {}", path));
    }
    return {};
}

Status setLedWithLedctl(const std::string& disk, bool isOn) {
    // Without --listed-only, ledctl turns off the lights of every other drive, and their fault lights too.
    const Result<ProgramResult> run =
        runProgram({"ledctl", "--listed-only", (isOn ? "locate=/dev/" : "locate_off=/dev/") + disk});
    FIVEFOLD_TRY(run);
    if (run->exitCode != 0) {
        return fail(ErrorCode::Io, Message::tr("{} ended with status {}.", std::string("ledctl"), run->exitCode));
    }
    return {};
}

} // namespace fivefold
