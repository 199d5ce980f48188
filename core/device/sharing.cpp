#include "core/device/sharing.h"

#include "core/device/mounts.h"
#include "core/device/nbd_device.h"

#include <algorithm>
#include <array>

namespace fivefold {

bool isSharedStorage(const DeviceInfo& device) {
    constexpr std::string_view kBlock = "block:";
    return isNbdUri(device.path) || (device.identity.starts_with(kBlock) &&
                                     isSharedBlockDevice("/sys/dev/block/" + device.identity.substr(kBlock.size())));
}

bool isSharedBlockDevice(const std::filesystem::path& folder) {
    std::error_code error;
    const std::string place = std::filesystem::canonical(folder, error);
    const std::array signs{"/session", "/rport-", "/nvme-fabrics/", "/block/nbd", "/block/rbd", "/block/drbd"};
    if (std::ranges::any_of(signs, [&](const char* sign) { return place.contains(sign); }) ||
        readSmallFile(place + "/dm/uuid").contains("mpath-")) {
        return true;
    }
    // What it is stacked on, and the paths to an NVMe namespace.
    for (const char* below : {"/slaves", "/multipath"}) {
        for (const auto& entry : std::filesystem::directory_iterator(place + below, error)) {
            if (isSharedBlockDevice(entry.path())) {
                return true;
            }
        }
    }
    return false;
}

} // namespace fivefold
