#include "core/service/drives/overlap.h"

#include "core/device/drives.h"
#include "core/device/mounts.h"
#include "core/device/nbd_device.h"
#include "core/service/system/paths.h"

#include <fmt/format.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>

#include <algorithm>
#include <limits>

namespace fivefold {
namespace {

/// Far more than any real stack has, so that a loop among loop devices ends.
constexpr int kMostLayers = 16;
constexpr Range kAllBytes{0, std::numeric_limits<std::uint64_t>::max()};

std::uint64_t sysfsNumber(const std::filesystem::path& file) {
    return std::strtoull(readSmallFile(file).c_str(), nullptr, 10);
}

/// The number is written MAJOR:MINOR.
std::filesystem::path sysfsFolderOf(const std::string& number) {
    std::error_code ignored;
    return std::filesystem::canonical("/sys/dev/block/" + number, ignored);
}

void addLayersAt(std::vector<StorageLayer>& layers, const std::string& path, Range bytes, bool isExact, int depth);

void addDeviceLayers(std::vector<StorageLayer>& layers, const std::filesystem::path& folder, Range bytes, bool isExact,
                     int depth) {
    std::string number = readSmallFile(folder / "dev");
    if (folder.empty() || number.empty() || depth > kMostLayers) {
        return;
    }
    number.pop_back();
    bytes.end = std::min(bytes.end, 512 * sysfsNumber(folder / "size"));
    layers.push_back({"/dev/" + folder.filename().string(), "block:" + number, bytes, isExact});
    const auto shifted = [&](std::uint64_t by) { return Range{bytes.begin + by, bytes.end + by}; };
    if (pathExists(folder / "partition")) {
        addDeviceLayers(layers, folder.parent_path(), shifted(512 * sysfsNumber(folder / "start")), isExact, depth + 1);
    }
    if (std::string file = readSmallFile(folder / "loop/backing_file"); !file.empty()) {
        file.pop_back();
        addLayersAt(layers, file, shifted(sysfsNumber(folder / "loop/offset")), isExact, depth + 1);
    }
    for (const std::string& lower : entriesOf(folder / "slaves")) {
        std::error_code ignored;
        addDeviceLayers(layers, std::filesystem::canonical(lower, ignored), kAllBytes, false, depth + 1);
    }
}

void addLayersAt(std::vector<StorageLayer>& layers, const std::string& path, Range bytes, bool isExact, int depth) {
    constexpr std::string_view kBlock = "block:";
    if (std::string identity = identityAt(path); identity.starts_with(kBlock)) {
        addDeviceLayers(layers, sysfsFolderOf(identity.substr(kBlock.size())), bytes, isExact, depth);
    } else if (!identity.empty()) {
        layers.push_back({path, std::move(identity), bytes, isExact});
    }
}

/// The layers of the device under the filesystem that has, or would have, this file.
std::vector<StorageLayer> layersUnderFile(const std::string& path) {
    std::error_code ignored;
    std::filesystem::path place = std::filesystem::weakly_canonical(absolutePath(path), ignored);
    struct stat status{};
    while (::stat(place.c_str(), &status) != 0 && place.has_relative_path()) {
        place = place.parent_path();
    }
    std::vector<StorageLayer> layers;
    if (!S_ISREG(status.st_mode) && !S_ISDIR(status.st_mode)) {
        return layers;
    }
    addDeviceLayers(layers, sysfsFolderOf(fmt::format("{}:{}", major(status.st_dev), minor(status.st_dev))), kAllBytes,
                    false, 0);
    if (!layers.empty()) {
        return layers;
    }
    // btrfs and FUSE report a number of their own, so the source of the innermost mount stands in.
    Mount innermost;
    for (const Mount& mount : listMounts()) {
        if ((place.string() + "/").starts_with(mount.point + "/") && mount.point.size() >= innermost.point.size()) {
            innermost = mount;
        }
    }
    return innermost.source.starts_with("/dev/") ? layersAt(innermost.source) : layers;
}

bool restsOnIdentity(const std::vector<StorageLayer>& layers, const std::string& identity, int filesystemsToCross) {
    return std::ranges::any_of(layers, [&](const StorageLayer& layer) {
        return layer.identity == identity ||
               (filesystemsToCross > 0 && layer.identity.starts_with("file:") &&
                restsOnIdentity(layersUnderFile(layer.path), identity, filesystemsToCross - 1));
    });
}

} // namespace

std::vector<StorageLayer> layersAt(const std::string& path) {
    std::vector<StorageLayer> layers;
    addLayersAt(layers, path, kAllBytes, true, 0);
    return layers;
}

bool haveBytesInCommon(const std::vector<StorageLayer>& first, const std::vector<StorageLayer>& second) {
    return std::ranges::any_of(first, [&](const StorageLayer& one) {
        return std::ranges::any_of(second, [&](const StorageLayer& other) {
            // Two logical volumes lie on one drive without sharing a byte.
            return one.identity == other.identity && (one.isExact || other.isExact) &&
                   !one.bytes.within(other.bytes).empty();
        });
    });
}

bool isSureMember(const Result<MemberIdentity>& label) {
    return label && label->doubt.empty();
}

bool sharesBytes(const std::string& first, const std::string& second) {
    return haveBytesInCommon(layersAt(first), layersAt(second));
}

bool restsOn(const std::string& path, const std::string& base, bool throughFilesystems) {
    const std::string identity = identityAt(base);
    if (identity.empty() || path.empty() || isNbdUri(path)) {
        return false;
    }
    const bool isNew = identityAt(path).empty();
    return restsOnIdentity(isNew && throughFilesystems ? layersUnderFile(path) : layersAt(path), identity,
                           throughFilesystems ? kMostLayers : 0);
}

std::vector<ProbedDevice> membersOverlapping(const std::string& path) {
    const std::vector<StorageLayer> layers = layersAt(path);
    std::vector<std::string> paths;
    const auto addRelatives = [&](const std::vector<StorageLayer>& others) {
        for (const StorageLayer& other : others) {
            if (other.identity != layers.front().identity && std::ranges::count(paths, other.path) == 0) {
                paths.push_back(other.path);
            }
        }
    };
    if (layers.empty() || isNbdUri(path)) {
        return {};
    }
    addRelatives(layers);
    // Whatever FIVEFOLD_DRIVES says: only those that share bytes with the path are opened.
    for (const std::string& entry : entriesOf("/sys/class/block")) {
        std::error_code ignored;
        std::vector<StorageLayer> others;
        addDeviceLayers(others, std::filesystem::canonical(entry, ignored), kAllBytes, true, 0);
        if (haveBytesInCommon(layers, others)) {
            addRelatives({others.front()});
        }
    }
    std::vector<ProbedDevice> members = probeDevices(paths, Escalation::Quiet);
    std::erase_if(members, [](const ProbedDevice& probed) { return !isSureMember(probed.label); });
    return members;
}

Status checkNotAttached(const std::string& path) {
    for (const Drive& loop : listLoopDevices()) {
        if (isSameFile(loop.backingFile, path)) {
            return fail(ErrorCode::Busy, Message::tr("{} is in use: it is attached as {}.", path, loop.path));
        }
    }
    return {};
}

Status checkOutsideState(const std::string& path) {
    constexpr std::size_t kUuidLength = 36;
    std::error_code ignored;
    for (auto folder = std::filesystem::weakly_canonical(absolutePath(path), ignored).parent_path();
         folder.has_relative_path(); folder = folder.parent_path()) {
        const bool isNamedSo = Uuid::parse(folder.filename().string().substr(0, kUuidLength)).has_value();
        if (isNamedSo && (pathExists(folder / "array.json") || pathExists(folder / "history.db"))) {
            return fail(
                ErrorCode::InvalidArgument,
                Message::tr("{} lies in the folder where Fivefold keeps an array's settings and history.", path));
        }
    }
    return {};
}

} // namespace fivefold
