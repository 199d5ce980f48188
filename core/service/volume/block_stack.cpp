#include "core/service/volume/block_stack.h"

#include "core/service/system/child_process.h"
#include "core/service/system/paths.h"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>

#include <algorithm>
#include <filesystem>

namespace fivefold {
namespace {

std::string sysfsLine(const std::string& path) {
    std::string text = readSmallFile(path);
    if (text.ends_with('\n')) {
        text.pop_back();
    }
    return text;
}

BlockStack allLayers() {
    BlockStack layers;
    for (const std::filesystem::path folder : entriesOf("/sys/class/block")) {
        Layer layer{.name = folder.filename(),
                    .number = sysfsLine(folder / "dev"),
                    .mapperName = sysfsLine(folder / "dm/name"),
                    .backingFile = sysfsLine(folder / "loop/backing_file"),
                    .isPartition = pathExists(folder / "partition")};
        if (std::error_code ignored; layer.isPartition) {
            layer.below.push_back(read_symlink(folder, ignored).parent_path().filename());
        }
        for (const std::filesystem::path lower : entriesOf(folder / "slaves")) {
            layer.below.push_back(lower.filename());
        }
        layers.push_back(std::move(layer));
    }
    return layers;
}

/// Takes layers in for as long as any `belongs` with those that it has.
BlockStack gatherLayers(const std::function<bool(const Layer&, const BlockStack&)>& belongs) {
    BlockStack rest = allLayers();
    BlockStack stack;
    while (true) {
        const auto next = std::ranges::find_if(rest, [&](const Layer& layer) { return belongs(layer, stack); });
        if (next == rest.end()) {
            return stack;
        }
        stack.push_back(std::move(*next));
        rest.erase(next);
    }
}

std::size_t countBelowIn(const BlockStack& stack, const Layer& layer) {
    return std::ranges::count_if(
        layer.below, [&](const std::string& name) { return std::ranges::count(stack, name, &Layer::name) > 0; });
}

/// Judged by the path's text, which the kernel gave.
const Mount* mountHolding(const std::string& path, const std::vector<Mount>& mounts) {
    const Mount* holder = nullptr;
    for (const Mount& mount : mounts) {
        const bool holds = path == mount.point || mount.point == "/" || path.starts_with(mount.point + "/");
        if (holds && (holder == nullptr || mount.point.size() >= holder->point.size())) {
            holder = &mount;
        }
    }
    return holder;
}

} // namespace

bool isOnStack(const BlockStack& stack, const Mount& mount) {
    return std::ranges::any_of(stack, [&](const Layer& layer) { return layer.carries(mount); });
}

std::optional<Mount> volumeMountAt(const std::string& file) {
    std::optional<Mount> found;
    for (const Mount& mount : listMounts()) {
        if (mount.point == file && mount.type == "fuse.fivefold") {
            found = mount;
        }
    }
    return found;
}

BlockStack stackOnFile(const std::string& file) {
    const std::vector<Mount> mounts = listMounts();
    const Mount* own = mountHolding(file, mounts);
    return gatherLayers([&](const Layer& layer, const BlockStack& stack) {
        if (layer.backingFile.empty()) {
            return countBelowIn(stack, layer) > 0;
        }
        const Mount* mount = mountHolding(layer.backingFile, mounts);
        const bool isBound =
            mount != nullptr && own != nullptr && own->point == file && mount->deviceNumber == own->deviceNumber;
        return layer.backingFile == file || isBound || (mount != nullptr && isOnStack(stack, *mount)) ||
               std::ranges::any_of(stack, [&](const Layer& lower) {
                   return layer.backingFile == lower.node() || layer.backingFile == lower.path();
               });
    });
}

BlockStack stackOnLoop(const std::string& device) {
    return gatherLayers([&](const Layer& layer, const BlockStack& stack) {
        return layer.node() == device || ((layer.isPartition || !layer.mapperName.empty()) && !layer.below.empty() &&
                                          countBelowIn(stack, layer) == layer.below.size());
    });
}

std::optional<bool> liesOnVolume(const std::string& path, const std::string& file) {
    std::vector<std::string> places{path};
    for (std::filesystem::path place = path; place.has_relative_path();) {
        places.push_back(place = place.parent_path());
    }
    const std::optional<struct statx> found = inChild([&] {
        struct statx status{};
        for (const std::string& place : places) {
            if (::statx(AT_FDCWD, place.c_str(), AT_STATX_DONT_SYNC, STATX_TYPE | STATX_MNT_ID, &status) == 0) {
                break;
            }
        }
        return status;
    });
    if (!found) {
        return std::nullopt;
    }
    Mount place{.deviceNumber = fmt::format("{}:{}", found->stx_dev_major, found->stx_dev_minor)};
    if (S_ISBLK(found->stx_mode)) {
        place.deviceNumber = fmt::format("{}:{}", found->stx_rdev_major, found->stx_rdev_minor);
    } else {
        for (const Mount& mount : listMounts()) {
            place.source = std::cmp_equal(mount.id, found->stx_mnt_id) ? mount.source : place.source;
        }
    }
    return place.deviceNumber == volumeMountAt(file).value_or(Mount()).deviceNumber ||
           isOnStack(stackOnFile(file), place);
}

} // namespace fivefold
