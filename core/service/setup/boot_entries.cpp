#include "core/service/setup/boot_entries.h"

#include "core/device/mounts.h"
#include "core/service/setup/formatting.h"
#include "core/service/setup/system_files.h"
#include "core/service/setup/systemd_units.h"
#include "core/service/system/paths.h"
#include "core/service/system/tool.h"

#include <fmt/format.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#include <algorithm>
#include <filesystem>

namespace fivefold {
namespace {

/// The service may have to wait for the network, or recover from a crash.
constexpr const char* kLongWait = "x-systemd.device-timeout=10min";

/// As after a copy with dd. It goes by udev's records, which is what a mount goes by, and so wakes no drive.
Status checkHasNoTwin(const std::string& device, const std::string& uuid) {
    // The devices of one btrfs share their UUID.
    const std::string part = probeTag(device, "UUID_SUB");
    const std::string line = part.empty() ? "\nE:ID_FS_UUID=" + uuid + "\n" : "\nE:ID_FS_UUID_SUB=" + part + "\n";
    struct stat own{};
    ::stat(device.c_str(), &own);
    for (const std::filesystem::path record : entriesOf(systemPath("/run/udev/data"))) {
        const std::string name = record.filename();
        if (name.starts_with('b') && name != fmt::format("b{}:{}", major(own.st_rdev), minor(own.st_rdev)) &&
            readSmallFile(record).contains(line)) {
            std::error_code ignored;
            const std::filesystem::path twin =
                std::filesystem::read_symlink("/sys/dev/block/" + name.substr(1), ignored);
            return fail(ErrorCode::Conflict,
                        Message::tr("The device {} has the same UUID, {}, and could be mounted in the volume's place. "
                                    "Detach it, or give it another UUID.",
                                    twin.empty() ? name.substr(1) : twin.filename().string(), uuid));
        }
    }
    return {};
}

Result<std::string> sourceByUuid(const std::string& device) {
    const std::string uuid = probeTag(device, "UUID");
    if (uuid.empty()) {
        return fail(ErrorCode::NotFound, Message::tr("blkid finds no UUID on {}.", device));
    }
    // systemd waits for udev's link, which udev may not have made yet.
    std::ignore = tryTool({"udevadm", "trigger", "--settle", device});
    FIVEFOLD_TRY(checkHasNoTwin(device, uuid));
    return "UUID=" + uuid;
}

std::string cryptsetupUnitOf(const SetupRecord& record) {
    return "systemd-cryptsetup@" + record.mapperName() + ".service";
}

bool isAnythingMountedOn(const std::string& point) {
    return std::ranges::count(listMounts(), point, &Mount::point) > 0;
}

} // namespace

Status addBootEntries(const SetupRecord& record, const std::string& filesystemDevice, const std::string& luksDevice) {
    Result<std::string> source = sourceByUuid(luksDevice.empty() ? filesystemDevice : luksDevice);
    FIVEFOLD_TRY(source);
    std::string options =
        fmt::format("nofail,x-systemd.requires={},{},{}", record.unit, kLongWait, record.fstabMarker());
    if (!luksDevice.empty()) {
        // With noauto, it is opened when the mount asks for it, and the boot does not wait for it.
        FIVEFOLD_TRY(addTabEntry(systemPath("/etc/crypttab"),
                                 {record.mapperName(), *source, record.hasKeyFile ? record.keyFile() : "none",
                                  fmt::format("luks,discard,noauto,nofail,{}", kLongWait)}));
        options += ",x-systemd.requires=" + cryptsetupUnitOf(record);
        source = filesystemDevice;
    }
    // Only ext4 has anything to check at boot.
    const char* pass = record.filesystem.starts_with("ext") ? "2" : "0";
    FIVEFOLD_TRY(
        addTabEntry(systemPath("/etc/fstab"), {*source, record.mountPoint, record.filesystem, options, "0", pass}));
    return systemctl({"daemon-reload"});
}

Status removeBootEntries(const SetupRecord& record) {
    const auto isOurMount = [&](const TabEntry& row) {
        return row.size() > 3 && row[3].contains(record.fstabMarker());
    };
    FIVEFOLD_TRY(removeTabEntries(systemPath("/etc/fstab"), isOurMount, false));
    if (record.isEncrypted) {
        const auto isOurMapping = [&](const TabEntry& row) { return row[0] == record.mapperName(); };
        FIVEFOLD_TRY(removeTabEntries(systemPath("/etc/crypttab"), isOurMapping, !record.hadCrypttab));
    }
    return systemctl({"daemon-reload"});
}

Status makeMountPoint(const SetupRecord& record) {
    for (const std::string& folder : std::vector(record.madeFolders.rbegin(), record.madeFolders.rend())) {
        std::error_code error;
        if (std::filesystem::create_directory(folder, error)) {
            std::filesystem::permissions(folder, std::filesystem::perms{0755}, error);
        }
        if (error) {
            return failFromErrno(error.value(), Message::tr("make the folder {}", folder));
        }
    }
    return {};
}

void removeMountPoint(const SetupRecord& record) {
    for (const std::string& folder : record.madeFolders) {
        ::rmdir(folder.c_str());
    }
}

Status startMount(const SetupRecord& record) {
    FIVEFOLD_TRY(systemctl({"start", mountUnitOf(record.mountPoint)}));
    return isAnythingMountedOn(record.mountPoint)
               ? Status()
               : fail(ErrorCode::NotFound, Message::tr("systemd did not mount {}.", record.mountPoint));
}

Status stopMount(const SetupRecord& record) {
    FIVEFOLD_TRY(stopUnit(mountUnitOf(record.mountPoint)));
    if (!record.isEncrypted) {
        return {};
    }
    FIVEFOLD_TRY(stopUnit(cryptsetupUnitOf(record)));
    return closeLuks(record.mapperName());
}

} // namespace fivefold
