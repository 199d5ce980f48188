#include "core/device/drives.h"

#include "core/device/mounts.h"

#include <fmt/format.h>
#include <fnmatch.h>
#include <libudev.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>

#include <algorithm>
#include <filesystem>
#include <sstream>

namespace fivefold {
namespace {

using UdevContext = std::unique_ptr<udev, decltype(&udev_unref)>;
using UdevDevice = std::unique_ptr<udev_device, decltype(&udev_device_unref)>;

std::string trimmedValue(const char* value) {
    const std::string text = value != nullptr ? value : "";
    const std::size_t first = text.find_first_not_of(" \t\n");
    return first == std::string::npos ? "" : text.substr(first, text.find_last_not_of(" \t\n") - first + 1);
}

std::string attributeOf(const std::filesystem::path& folder, const char* name) {
    return trimmedValue(readSmallFile(folder / name).c_str());
}

std::uint64_t numberOf(const std::filesystem::path& folder, const char* name) {
    return std::strtoull(attributeOf(folder, name).c_str(), nullptr, 10);
}

/// Properties need a udev daemon, so the kernel's own attributes stand behind them.
std::string firstOf(udev_device* device, const char* property, const std::filesystem::path& folder,
                    std::initializer_list<const char*> attributes) {
    std::string value = device != nullptr ? trimmedValue(udev_device_get_property_value(device, property)) : "";
    for (const char* attribute : attributes) {
        value = value.empty() ? attributeOf(folder, attribute) : value;
    }
    return value;
}

std::string serialOf(udev_device* device, const std::filesystem::path& disk) {
    std::string serial = firstOf(device, "ID_SERIAL_SHORT", disk, {"serial", "device/serial"});
    if (serial.empty()) {
        // The SCSI page of the serial number: four bytes of header, then text.
        const std::string page = readSmallFile(disk / "device/vpd_pg80");
        serial = page.size() > 4 ? trimmedValue(page.c_str() + 4) : "";
    }
    return serial;
}

/// sysfs writes the slash in a name such as cciss/c0d0 as an exclamation mark.
std::string nodeOf(const std::filesystem::path& folder) {
    std::string name = folder.filename();
    std::ranges::replace(name, '!', '/');
    return "/dev/" + name;
}

Message unfitnessOf(const Drive& drive, const std::filesystem::path& disk) {
    constexpr std::uint32_t kLargestSector = 4096;
    if (attributeOf(disk, "queue/zoned") == "host-managed") {
        return Message::tr("is a host-managed SMR or zoned drive, which can be written only in sequence");
    }
    if (drive.sectorBytes > kLargestSector) {
        return Message::tr("has sectors of {} bytes, and a member's may have at most {}", drive.sectorBytes,
                           kLargestSector);
    }
    std::error_code ignored;
    if (drive.sizeBytes == 0 && exists(disk / "device", ignored) && numberOf(disk, "removable") == 0) {
        return Message::tr("has no size that the kernel can use, as with sectors of 520 or 528 bytes. The kernel's log "
                           "gives the cause, and sg_format can reformat such a drive");
    }
    return {};
}

std::string stablePathOf(udev_device* device, const std::string& path) {
    for (auto* link = device != nullptr ? udev_device_get_devlinks_list_entry(device) : nullptr; link != nullptr;
         link = udev_list_entry_get_next(link)) {
        if (const std::string_view name = udev_list_entry_get_name(link); name.starts_with("/dev/disk/by-id/")) {
            return std::string(name);
        }
    }
    return path;
}

Message directUseOf(const std::filesystem::path& sysPath, const std::vector<Mount>& mounts) {
    const std::string number = trimmedValue(readSmallFile(sysPath / "dev").c_str());
    const std::string node = nodeOf(sysPath);
    for (const Mount& mount : mounts) {
        // btrfs reports a number of its own, so the source counts too.
        if (mount.deviceNumber == number || mount.source == node) {
            return Message::tr("mounted on {}", mount.point);
        }
    }
    if (readSmallFile("/proc/swaps").contains("\n" + node + " ")) {
        return Message::tr("used as swap");
    }
    std::error_code ignored;
    const std::filesystem::directory_iterator holder(sysPath / "holders", ignored);
    return holder == end(holder) ? "" : Message::tr("held by /dev/{}", holder->path().filename().string());
}

Message useOf(const std::filesystem::path& sysPath, const std::vector<Mount>& mounts) {
    Message use = directUseOf(sysPath, mounts);
    std::error_code ignored;
    for (const auto& child : std::filesystem::directory_iterator(sysPath, ignored)) {
        if (use.empty() && exists(child.path() / "partition", ignored)) {
            use = directUseOf(child.path(), mounts);
            use = use.empty() ? "" : Message::tr("{} through its partition {}", use, child.path().filename().string());
        }
    }
    return use;
}

Drive driveOf(udev* context, const std::filesystem::path& folder, const std::vector<Mount>& mounts) {
    std::error_code ignored;
    const bool isPartition = exists(folder / "partition", ignored);
    const std::filesystem::path disk = isPartition ? folder.parent_path() : folder;
    const UdevDevice device(udev_device_new_from_syspath(context, folder.c_str()), udev_device_unref);
    udev_device* diskDevice = device && isPartition ? udev_device_get_parent(device.get()) : device.get();
    const std::string path = nodeOf(folder);
    Drive drive{.path = path,
                .stablePath = stablePathOf(device.get(), path),
                .model = firstOf(diskDevice, "ID_MODEL", disk, {"device/model", "device/name", "dm/name"}),
                .serial = serialOf(diskDevice, disk),
                .sizeBytes = numberOf(folder, "size") * 512,
                .sectorBytes = static_cast<std::uint32_t>(numberOf(disk, "queue/logical_block_size")),
                .isPartition = isPartition,
                .isReadOnly = numberOf(folder, "ro") != 0,
                .usedBy = useOf(folder, mounts),
                .backingFile = attributeOf(disk, "loop/backing_file"),
                .backingOffset = numberOf(disk, "loop/offset") + numberOf(folder, "start") * 512};
    drive.unfitness = unfitnessOf(drive, disk);
    if (drive.model.empty() && !drive.backingFile.empty()) {
        drive.model = "Loop on " + std::filesystem::path(drive.backingFile).filename().string();
    }
    return drive;
}

bool isWantedDrive(const std::string& path) {
    // An empty floppy drive claims a size, and opening it fills the kernel's log.
    const bool isFloppy = path.starts_with("/dev/fd");
    const char* patterns = std::getenv("FIVEFOLD_DRIVES");
    if (patterns == nullptr || *patterns == '\0') {
        return !isFloppy && !path.starts_with("/dev/ram") && !path.starts_with("/dev/zram") &&
               !path.starts_with("/dev/sr");
    }
    std::istringstream list(patterns);
    for (std::string pattern; std::getline(list, pattern, ':');) {
        if (isFloppy ? pattern == path : ::fnmatch(pattern.c_str(), path.c_str(), 0) == 0) {
            return true;
        }
    }
    return false;
}

std::vector<Drive> drivesWhere(const std::string& sysfs, bool (*isWanted)(const std::string&)) {
    const UdevContext context(udev_new(), udev_unref);
    const std::vector<Mount> mounts = listMounts();
    std::vector<Drive> drives;
    std::error_code ignored;
    for (const auto& entry : std::filesystem::directory_iterator(sysfs + "/class/block", ignored)) {
        const std::filesystem::path folder = canonical(entry.path(), ignored);
        const bool mayHaveMedium = numberOf(folder, "size") > 0 || exists(folder / "device", ignored);
        if (folder.empty() || !mayHaveMedium || numberOf(folder, "hidden") != 0 || !isWanted(nodeOf(folder))) {
            continue;
        }
        if (Drive drive = driveOf(context.get(), folder, mounts); drive.sizeBytes > 0 || !drive.unfitness.empty()) {
            drives.push_back(std::move(drive));
        }
    }
    std::ranges::sort(drives,
                      [](const Drive& a, const Drive& b) { return ::strverscmp(a.path.c_str(), b.path.c_str()) < 0; });
    return drives;
}

} // namespace

std::vector<Drive> listDrives(const std::string& sysfs) {
    return drivesWhere(sysfs, isWantedDrive);
}

std::vector<Drive> listLoopDevices() {
    return drivesWhere("/sys", [](const std::string& path) { return path.starts_with("/dev/loop"); });
}

std::optional<Drive> describeDrive(const std::string& path) {
    struct stat status{};
    if (::stat(path.c_str(), &status) != 0 || !S_ISBLK(status.st_mode)) {
        return std::nullopt;
    }
    const UdevContext context(udev_new(), udev_unref);
    std::error_code error;
    const std::filesystem::path folder = std::filesystem::canonical(
        fmt::format("/sys/dev/block/{}:{}", major(status.st_rdev), minor(status.st_rdev)), error);
    return error ? Drive{.path = path, .stablePath = path} : driveOf(context.get(), folder, listMounts());
}

} // namespace fivefold
