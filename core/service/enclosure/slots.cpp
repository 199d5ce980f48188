#include "core/service/enclosure/slots.h"

#include "core/device/drives.h"
#include "core/device/mounts.h"
#include "core/service/system/paths.h"

#include <QString>

#include <algorithm>

namespace fivefold {
namespace {

/// Enclosures pad their text with spaces.
std::string unpadded(const std::string& text) {
    return QString::fromStdString(text).simplified().toStdString();
}

std::string lastPartOf(const std::filesystem::path& path) {
    return path.filename();
}

std::string enclosureNameAt(const std::string& folder) {
    const std::string id = unpadded(readSmallFile(folder + "/id"));
    return unpadded(readSmallFile(folder + "/device/model") + " " + (id.empty() ? lastPartOf(folder) : id));
}

} // namespace

std::string enclosureSysfs() {
    const char* tree = std::getenv("FIVEFOLD_SYSFS");
    return tree != nullptr && *tree == '/' ? tree : "/sys";
}

std::vector<EnclosureSlot> listSlots(const std::string& sysfs) {
    std::vector<EnclosureSlot> found;
    for (const std::string& enclosure : entriesOf(sysfs + "/class/enclosure")) {
        const std::string name = enclosureNameAt(enclosure);
        for (const std::string& folder : entriesOf(enclosure)) {
            // Reading `locate` or `status` would send a command to the enclosure, and could wait on it.
            if (pathExists(folder + "/locate")) {
                const std::vector<std::string> disks = entriesOf(folder + "/device/block");
                found.push_back(
                    {name, unpadded(lastPartOf(folder)), folder, disks.empty() ? "" : lastPartOf(disks[0])});
            }
        }
    }
    return found;
}

std::vector<std::string> disksBeneath(const std::string& kernelName, const std::string& sysfs) {
    const std::string folder = sysfs + "/class/block/" + kernelName;
    if (pathExists(folder + "/partition")) {
        std::error_code error;
        const std::filesystem::path whole = std::filesystem::canonical(folder, error).parent_path();
        return error ? std::vector<std::string>() : disksBeneath(lastPartOf(whole), sysfs);
    }
    std::vector<std::string> beneath = entriesOf(folder + "/slaves");
    std::ranges::transform(beneath, beneath.begin(), lastPartOf);
    if (beneath.size() <= 1) {
        return beneath.empty() ? std::vector{kernelName} : disksBeneath(beneath.front(), sysfs);
    }
    return readSmallFile(folder + "/dm/uuid").starts_with("mpath-") ? beneath : std::vector<std::string>();
}

std::vector<std::string> disksAt(const std::string& path) {
    const std::optional<Drive> drive = describeDrive(path);
    return drive ? disksBeneath(lastPartOf(drive->path)) : std::vector<std::string>();
}

const EnclosureSlot* slotHolding(const std::vector<std::string>& disks, const std::vector<EnclosureSlot>& among) {
    const auto found = std::ranges::find_if(
        among, [&](const EnclosureSlot& slot) { return std::ranges::count(disks, slot.disk) > 0; });
    return found == among.end() ? nullptr : &*found;
}

} // namespace fivefold
