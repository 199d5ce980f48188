#include "core/service/setup/member_search.h"

#include "core/device/drives.h"
#include "core/service/setup/paths.h"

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

std::vector<std::string> hintedPathsOf(const KnownArray& array) {
    std::vector<std::string> paths = entriesOf(array.folder);
    std::erase_if(paths, [](const std::string& path) {
        std::error_code ignored;
        return std::filesystem::is_directory(path, ignored);
    });
    paths.insert(paths.end(), array.paths.begin(), array.paths.end());
    return paths;
}

std::vector<std::string> hintedIdentitiesOf(const KnownArray& array) {
    std::vector<std::string> identities = hintedPathsOf(array);
    std::ranges::transform(identities, identities.begin(), identityAt);
    std::erase(identities, "");
    return identities;
}

bool belongsTo(const Peeked& peeked, const KnownArray& array) {
    return peeked.label && peeked.label->arrayUuid == array.uuid;
}

std::vector<std::string> Sighting::identities() const {
    std::vector<std::string> identities;
    identities.reserve(members.size());
    for (const Peeked& member : members) {
        identities.push_back(member.device->info().identity);
    }
    return identities;
}

Sighting sightMembers(const KnownArray& array, Escalation escalation, const std::vector<std::string>& skipped) {
    Sighting sighting;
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
        for (Peeked& peeked : peekAt(paths, howFar)) {
            if (areHinted && !peeked.device && peeked.label.error().code == ErrorCode::Denied && !sighting.denied) {
                sighting.denied = peeked.label.error();
            }
            if (!peeked.device || !seen.insert(peeked.device->info().identity).second) {
                continue;
            }
            // The disk around a partition shows that partition's last label.
            if (belongsTo(peeked, array) && (areHinted || peeked.label->obstacle != Obstacle::Misplaced)) {
                roles.insert(peeked.label->obstacle == Obstacle::None ? peeked.label->role : std::nullopt);
                sighting.members.push_back(std::move(peeked));
            } else if (areHinted) {
                sighting.strangers.push_back(std::move(peeked));
            }
        }
    };
    const std::vector<std::string> hints = hintedPathsOf(array);
    look(hints, escalation, true);
    look(unhintedDrives(hints), std::min(escalation, Escalation::Quiet), false);
    if (std::ssize(roles) > array.geometry.memberCount()) {
        sighting.denied.reset();
    }
    // With one order, two processes cannot each get half of the locks.
    std::ranges::sort(sighting.members, {}, [](const Peeked& peeked) { return peeked.device->info().identity; });
    return sighting;
}

} // namespace fivefold
