#include "core/service/care/member_watch.h"

#include "core/device/drives.h"
#include "core/device/nbd_device.h"
#include "core/service/setup/paths.h"

#include <fmt/format.h>

#include <filesystem>

namespace fivefold {
namespace {

/// A drive that hung gives no sign when it recovers.
constexpr std::int64_t kSearchAnywayMs = 300'000;

} // namespace

/// Reading labels keeps every drive in the machine awake, so it waits for a sign that something was attached.
void MemberWatch::look() {
    const ArrayStatus status = open_.array.status();
    const auto missing = std::ranges::count(status.members, MemberState::Missing, &MemberStatus::state) +
                         std::ranges::count(status.spares, "", &SpareStatus::path);
    if (missing == 0) {
        lastSigns_.clear();
        return;
    }
    const KnownArray known = open_.holdings.reloadEntry();
    std::string signs = std::to_string(missing);
    for (const std::string& path : hintedPathsOf(known)) {
        std::error_code ignored;
        const bool isHeld = open_.array.holds(identityAt(path));
        // A server gives no sign, and an image that is being copied in changes until it is whole.
        const std::int64_t stamp =
            isNbdUri(path) ? nowMs() : std::filesystem::last_write_time(path, ignored).time_since_epoch().count();
        signs += isHeld ? "" : fmt::format(" {} {}", identityAt(path), stamp);
    }
    for (const Drive& drive : listDrives()) {
        signs += fmt::format(" {} {} {}", drive.path, drive.serial, drive.backingFile);
    }
    if (std::exchange(lastSigns_, signs) != signs || nowMs() - lastSearchMs_ >= kSearchAnywayMs) {
        lastSearchMs_ = changes_.welcomeReturning() ? nowMs() : 0;
    }
}

} // namespace fivefold
