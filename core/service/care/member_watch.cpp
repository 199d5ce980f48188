#include "core/service/care/member_watch.h"

#include "core/device/drives.h"
#include "core/device/nbd_device.h"
#include "core/service/system/paths.h"

#include <fmt/format.h>

#include <filesystem>

namespace fivefold {

void MemberWatch::look() {
    constexpr std::chrono::minutes kSearchAnyway(5);
    constexpr std::chrono::seconds kSearchAgain(5);
    const ArrayStatus status = open_.array.status();
    std::uint64_t absences = std::ranges::count(status.members, MemberState::Missing, &MemberStatus::state) +
                             std::ranges::count(status.spares, "", &SpareStatus::path);
    if (absences == 0) {
        lastSigns_.clear();
        answering_.clear();
        return;
    }
    // One member may leave in the same second as another returns.
    for (const MemberStatus& member : status.members) {
        absences += member.counters.dropouts << 16;
    }
    std::vector<std::string> paths = knownPathsOf(open_.registry.reloadEntry());
    std::erase_if(paths, [&](const std::string& path) { return open_.array.holds(identityAt(path)); });

    const std::string signs = std::to_string(absences) + signsAt(paths);
    const bool hasSign = std::exchange(lastSigns_, signs) != signs;
    if (hasSign) {
        answering_.clear();
    }
    // Nothing on this machine shows that an NBD server is back, so it is always tried.
    if (hasAnyStartedAnswering(paths) || hasSign || std::ranges::any_of(paths, isNbdUri) ||
        changes_.isAnyObstacleGone() || std::chrono::steady_clock::now() >= nextSearch_) {
        const bool isDone = changes_.readmitReturning().has_value();
        nextSearch_ = std::chrono::steady_clock::now() + (isDone ? kSearchAnyway : kSearchAgain);
    }
}

std::string MemberWatch::signsAt(const std::vector<std::string>& unheldPaths) {
    std::string signs;
    for (const std::string& path : unheldPaths) {
        // An image that is being copied in changes until it is whole.
        std::error_code ignored;
        signs += fmt::format(" {} {}", identityAt(path),
                             std::filesystem::last_write_time(path, ignored).time_since_epoch().count());
    }
    for (const Drive& drive : listDrives()) {
        signs += fmt::format(" {} {} {} {}", drive.path, drive.serial, drive.sizeBytes, drive.backingFile);
    }
    return signs;
}

/// A drive that hung, or whose link was down, gives no sign when it recovers. It is asked until it answers.
bool MemberWatch::hasAnyStartedAnswering(const std::vector<std::string>& unheldPaths) {
    std::vector<std::string> silent = unheldPaths;
    std::erase_if(silent, [&](const std::string& path) { return isNbdUri(path) || answering_.contains(path); });
    bool hasStarted = false;
    for (const ProbedDevice& probed : probeDevices(silent, Escalation::None)) {
        const bool isSilent = !probed.label && (probed.label.error().code == ErrorCode::Gone ||
                                                probed.label.error().code == ErrorCode::Io);
        if (!isSilent) {
            answering_.insert(probed.path);
            hasStarted = true;
        }
    }
    return hasStarted;
}

} // namespace fivefold
