#include "core/service/drives/member_search.h"

#include "core/device/drives.h"
#include "core/service/system/paths.h"

#include <set>

namespace fivefold {
namespace {

std::vector<std::string> unhintedDrives(const std::vector<std::string>& hints) {
    const auto isOnDrive = [](const std::string& path) {
        std::error_code ignored;
        return std::filesystem::is_block_file(path, ignored) || std::filesystem::is_symlink(path, ignored) ||
               (path.starts_with("/dev/") && !pathExists(path) && !path.starts_with("/dev/shm/"));
    };
    std::vector<std::string> paths;
    for (const Drive& drive : std::ranges::any_of(hints, isOnDrive) ? listDrives() : std::vector<Drive>()) {
        if (std::ranges::none_of(hints, [&](const std::string& hint) {
                return isSameFile(hint, drive.path) || isSameFile(hint, drive.backingFile);
            })) {
            paths.push_back(drive.stablePath);
        }
    }
    return paths;
}

} // namespace

std::vector<std::string> knownPathsOf(const KnownArray& array) {
    std::vector<std::string> paths = entriesOf(array.folder);
    std::erase_if(paths, [](const std::string& path) {
        std::error_code ignored;
        return std::filesystem::is_directory(path, ignored);
    });
    paths.insert(paths.end(), array.paths.begin(), array.paths.end());
    return paths;
}

std::vector<std::string> knownIdentitiesOf(const KnownArray& array) {
    std::vector<std::string> identities = knownPathsOf(array);
    std::ranges::transform(identities, identities.begin(), identityAt);
    std::erase(identities, "");
    return identities;
}

bool belongsTo(const ProbedDevice& probed, const KnownArray& array) {
    return probed.label && probed.label->arrayUuid == array.uuid;
}

std::vector<std::string> MemberScan::identities() const {
    std::vector<std::string> identities;
    identities.reserve(members.size());
    for (const ProbedDevice& member : members) {
        identities.push_back(member.device->info().identity);
    }
    return identities;
}

MemberScan scanForMembers(const KnownArray& array, Escalation escalation, const std::vector<std::string>& skipped) {
    MemberScan scan;
    std::set<std::string> seen;
    std::set<std::optional<Role>> roles{std::nullopt};
    const auto look = [&](std::vector<std::string> paths, Escalation howFar, bool areHinted) {
        std::erase_if(paths, [&](const std::string& path) {
            return std::ranges::any_of(skipped, [&](const std::string& other) {
                // A drive has several names. An image is not asked, as its filesystem may hang.
                return path == other ||
                       (path.starts_with("/dev/") && other.starts_with("/dev/") && isSameFile(path, other));
            });
        });
        for (ProbedDevice& probed : probeDevices(paths, howFar)) {
            if (areHinted && !probed.device && probed.label.error().code == ErrorCode::Denied && !scan.denied) {
                scan.denied = probed.label.error();
            }
            if (!probed.device || !seen.insert(probed.device->info().identity).second) {
                continue;
            }
            // The disk around a partition shows that partition's last label.
            if (belongsTo(probed, array) && (areHinted || probed.label->obstacle != Obstacle::Misplaced)) {
                roles.insert(probed.label->obstacle == Obstacle::None ? probed.label->role : std::nullopt);
                scan.members.push_back(std::move(probed));
            } else if (areHinted) {
                scan.others.push_back(std::move(probed));
            }
        }
    };
    const std::vector<std::string> hints = knownPathsOf(array);
    look(hints, escalation, true);
    look(unhintedDrives(hints), std::min(escalation, Escalation::Quiet), false);
    if (std::ssize(roles) > array.geometry.memberCount()) {
        scan.denied.reset();
    }
    // With one order, two processes cannot each get half of the locks.
    std::ranges::sort(scan.members, {}, [](const ProbedDevice& probed) { return probed.device->info().identity; });
    return scan;
}

} // namespace fivefold
