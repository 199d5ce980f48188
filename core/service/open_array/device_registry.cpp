#include "core/service/open_array/device_registry.h"

#include "core/service/api/alert_targets.h"
#include "core/service/catalogue/catalogue_store.h"
#include "core/service/system/paths.h"
#include "core/service/system/udev.h"

namespace fivefold {

Devices DeviceRegistry::admit(Devices devices) {
    const std::lock_guard lock(mutex_);
    std::erase_if(devices_, [](const std::weak_ptr<Device>& device) { return device.expired(); });
    for (DevicePtr& device : devices) {
        if (std::ranges::none_of(devices_, [&](const auto& known) { return known.lock() == device; })) {
            device = wrap_ ? wrap_(device) : device;
            devices_.emplace_back(device);
        }
    }
    return devices;
}

Devices DeviceRegistry::living() const {
    const std::lock_guard lock(mutex_);
    Devices devices;
    for (const std::weak_ptr<Device>& known : devices_) {
        if (DevicePtr device = known.lock()) {
            devices.push_back(std::move(device));
        }
    }
    // A path may have had several devices, of which the newest counts.
    std::ranges::reverse(devices);
    return devices;
}

DevicePtr DeviceRegistry::atPath(const std::string& path) const {
    const Devices devices = living();
    const auto found = std::ranges::find(devices, path, [](const DevicePtr& one) { return one->info().path; });
    return found == devices.end() ? nullptr : *found;
}

std::vector<std::string> DeviceRegistry::pathsHeldBy(const Array& array) const {
    std::vector<std::string> paths;
    for (const DevicePtr& device : living()) {
        if (array.holds(device->info().identity)) {
            paths.push_back(device->info().path);
        }
    }
    return paths;
}

std::uint64_t DeviceRegistry::smallestMemberBytes(const ArrayStatus& status) const {
    std::map<std::string, std::uint64_t> sizes;
    for (const DevicePtr& device : living()) {
        sizes.emplace(device->info().path, device->info().sizeBytes);
    }
    std::uint64_t smallest = std::numeric_limits<std::uint64_t>::max();
    for (const MemberStatus& member : status.members) {
        smallest = std::min(smallest, sizes[member.path]);
    }
    return smallest;
}

void DeviceRegistry::setVolumeLister(PathLister lister) {
    const std::lock_guard lock(mutex_);
    volumeLister_ = std::move(lister);
}

std::vector<std::string> DeviceRegistry::volumePaths() const {
    const std::lock_guard lock(mutex_);
    return volumeLister_ ? volumeLister_() : std::vector<std::string>();
}

KnownArray DeviceRegistry::entry() const {
    const std::lock_guard lock(mutex_);
    return array_;
}

void DeviceRegistry::addPath(const std::string& path) {
    if (!path.empty() && std::filesystem::path(path).parent_path() != array_.folder &&
        std::ranges::count(array_.paths, path) == 0) {
        array_.paths.push_back(path);
    }
}

KnownArray DeviceRegistry::reloadEntry() {
    const std::optional<KnownArray> saved = loadEntry(entry());
    const std::lock_guard lock(mutex_);
    if (saved) {
        array_.folder = saved->folder;
        std::ranges::for_each(saved->paths, [this](const std::string& path) { addPath(path); });
    }
    return array_;
}

void DeviceRegistry::remember(const ArrayStatus& status) {
    const std::lock_guard lock(mutex_);
    const auto isAway = [](const auto& device) { return device.path.empty(); };
    if (status.lostCount == 0 && std::ranges::none_of(status.spares, isAway)) {
        array_.paths.clear();
    }
    for (const MemberStatus& member : status.members) {
        addPath(member.path);
        addPath(member.replacementPath);
    }
    for (const SpareStatus& spare : status.spares) {
        addPath(spare.path);
    }
    // udev looks at a drive again when its writer closes it, which an owner may not do for months.
    for (const std::string& path : array_.paths) {
        if (knownToUdev_ && (array_.name != status.name || !knownToUdev_->contains(path))) {
            announceToUdev(path);
        }
    }
    knownToUdev_.emplace(array_.paths.begin(), array_.paths.end());
    array_.geometry = status.geometry;
    array_.name = status.name;
    // An array works without its entry.
    std::ignore = saveEntry(array_);
}

void DeviceRegistry::expect(const std::vector<std::string>& paths) {
    const std::lock_guard lock(mutex_);
    std::ranges::for_each(paths, [this](const std::string& path) { addPath(path); });
    std::ignore = saveEntry(array_);
}

Status DeviceRegistry::setCare(const CareSettings& care) {
    // Held throughout, or remember() could save the old settings over the new.
    const std::lock_guard lock(mutex_);
    KnownArray changed = array_;
    Result<CareSettings> merged = mergedCare(care, array_.care);
    FIVEFOLD_TRY(merged);
    changed.care = std::move(*merged);
    FIVEFOLD_TRY(saveEntry(changed));
    array_ = std::move(changed);
    return {};
}

} // namespace fivefold
