#pragma once

#include "core/service/drives/member_search.h"

#include <mutex>
#include <set>

namespace fivefold {

/// The devices that were handed to an open array, and its catalogue entry, which says where to find them next time.
/// Thread-safe.
class DeviceRegistry {
public:
    using Wrapper = std::function<DevicePtr(DevicePtr)>;

    /// Every device passes through `wrap`, if it is set.
    DeviceRegistry(KnownArray array, Wrapper wrap) : array_(std::move(array)), wrap_(std::move(wrap)) {}

    /// Returns what to hand to the array. A device is remembered only while the array keeps it.
    Devices admit(Devices devices);

    [[nodiscard]] DevicePtr atPath(const std::string& path) const;
    [[nodiscard]] std::vector<std::string> pathsHeldBy(const Array& array) const;
    /// Zero where a member has no device. It does no I/O.
    [[nodiscard]] std::uint64_t smallestMemberBytes(const ArrayStatus& status) const;

    using PathLister = std::function<std::vector<std::string>()>;
    /// A search for members must skip the array's own volume and all that stands on it: it could wait on itself.
    void setVolumeLister(PathLister lister);
    [[nodiscard]] std::vector<std::string> volumePaths() const;

    [[nodiscard]] KnownArray entry() const;
    /// Takes in paths that another process has added to the catalogue.
    KnownArray reloadEntry();
    /// Saves where the members are. The paths of lost members are kept, so that they are looked for.
    void remember(const ArrayStatus& status);
    /// Call it before the labels are written, so that a kill cannot leave a member that nobody would look for.
    void expect(const std::vector<std::string>& paths);
    Status setCare(const CareSettings& care);

private:
    [[nodiscard]] Devices living() const;
    void addPath(const std::string& path);

    mutable std::mutex mutex_;
    KnownArray array_;
    Wrapper wrap_;
    std::optional<std::set<std::string>> knownToUdev_; ///< At first, all that the array was opened with.
    PathLister volumeLister_;
    std::vector<std::weak_ptr<Device>> devices_;
};

} // namespace fivefold
