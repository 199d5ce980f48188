#include "core/service/volume/stable_link.h"

#include "core/service/system/paths.h"
#include "core/service/system/udev.h"
#include "core/service/volume/block_stack.h"
#include "core/service/volume/loop_device.h"

#include <QString>

namespace fivefold {
namespace {

std::filesystem::path linkFolder() {
    return qEnvironmentVariable("FIVEFOLD_LINK_DIR", "/dev/fivefold").toStdString();
}

std::string deviceBehind(const std::filesystem::path& link) {
    std::error_code ignored;
    return canonical(link, ignored);
}

bool isVolumeLoop(const std::string& device) {
    return !device.empty() && volumeMountAt(backingFileOfLoop(device)).has_value();
}

void removeLinksTo(const std::string& device) {
    std::error_code ignored;
    for (const std::string& link : entriesOf(linkFolder())) {
        if (deviceBehind(link) == device) {
            std::filesystem::remove(link, ignored);
        }
    }
}

} // namespace

StableLink::StableLink(const std::string& name, const std::string& fallback, std::string loopDevice)
    : loopDevice_(std::move(loopDevice)) {
    // An owner that was killed may have left a link to this number.
    removeLinksTo(loopDevice_);
    const bool isUsable =
        !name.contains('/') && !name.starts_with('.') && !isVolumeLoop(deviceBehind(linkFolder() / name));
    const std::filesystem::path link = linkFolder() / (isUsable ? name : fallback);
    std::error_code error;
    create_directory(linkFolder(), error);
    if (is_symlink(link, error) && !isVolumeLoop(deviceBehind(link))) {
        remove(link, error);
    }
    create_symlink(loopDevice_, link, error);
    path_ = error ? "" : link;
    announceToUdev(loopDevice_);
}

StableLink::~StableLink() {
    std::error_code ignored;
    if (!path_.empty() && deviceBehind(path_) == loopDevice_) {
        std::filesystem::remove(path_, ignored);
    }
    // Only an empty one goes.
    remove(linkFolder(), ignored);
}

std::string stableNameOf(const std::string& device) {
    for (const std::filesystem::path link : entriesOf(linkFolder())) {
        if (deviceBehind(link) == device && isVolumeLoop(device)) {
            return link.filename();
        }
    }
    return {};
}

} // namespace fivefold
