#include "core/service/system/udev.h"

#include <fmt/format.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>

#include <fstream>

namespace fivefold {

void announceToUdev(const std::string& device) {
    if (struct stat status{};
        device.starts_with("/dev/") && ::stat(device.c_str(), &status) == 0 && S_ISBLK(status.st_mode)) {
        std::ofstream(fmt::format("/sys/dev/block/{}:{}/uevent", major(status.st_rdev), minor(status.st_rdev)))
            << "change";
    }
}

} // namespace fivefold
