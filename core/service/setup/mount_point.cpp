#include "core/service/setup/mount_point.h"

#include "core/service/filesystem/mounted.h"
#include "core/service/setup/system_files.h"
#include "core/service/setup/systemd_units.h"
#include "core/service/system/places.h"

#include <QString>

namespace fivefold {
namespace {

std::string withoutLinks(const std::string& path) {
    std::error_code error;
    std::string plain = std::filesystem::weakly_canonical(path, error);
    plain = error ? std::filesystem::path(path).lexically_normal().string() : plain;
    while (plain.size() > 1 && plain.ends_with('/')) {
        plain.pop_back();
    }
    return plain;
}

bool isAtOrUnder(const std::string& path, const std::string& folder) {
    return path == folder || path.starts_with(folder + "/");
}

} // namespace

Result<std::string> plainMountPoint(const std::string& typed) {
    constexpr std::size_t kLongestUnitName = 255;
    const QString text = QString::fromStdString(typed);
    if (!typed.starts_with('/')) {
        return fail(ErrorCode::InvalidArgument,
                    Message::tr("Give the folder to mount on by its whole path, such as /srv/tank."));
    }
    if (text.toStdString() != typed || text != text.trimmed() ||
        std::ranges::any_of(text, [](QChar letter) { return letter.category() == QChar::Other_Control; })) {
        return fail(ErrorCode::InvalidArgument,
                    Message::tr("The folder's path must be text with no control character, and no space at its end."));
    }
    std::string point = withoutLinks(typed);
    if (mountUnitOf(point).size() > kLongestUnitName) {
        return fail(ErrorCode::InvalidArgument, Message::tr("The folder's path is too long for systemd to mount."));
    }
    const auto holdsPoint = [&](const char* folder) { return isAtOrUnder(point, folder); };
    const bool isTheSystems =
        point == "/" || point == "/tmp" || point == "/var" || point == "/run" ||
        std::ranges::any_of(std::array{"/boot", "/etc", "/proc", "/sys", "/usr", "/dev"}, holdsPoint) ||
        isAtOrUnder(withoutLinks(catalogueFolder()), point);
    if (isTheSystems) {
        return fail(
            ErrorCode::InvalidArgument,
            Message::tr("The machine needs {} before an array can start. Choose a folder such as /srv/tank.", point));
    }
    return point;
}

Status checkMountPointIsFree(const std::string& point, const std::string& volumeFile) {
    const Result<std::vector<TabEntry>> fstab = readTabEntries(systemPath("/etc/fstab"));
    FIVEFOLD_TRY(fstab);
    for (const TabEntry& row : *fstab) {
        if (row.size() > 1 && row[1].starts_with('/') &&
            std::filesystem::path(row[1] + "/").lexically_normal() == point + "/") {
            return fail(ErrorCode::Occupied,
                        Message::tr("/etc/fstab already mounts {} on {}. Choose another folder, or remove that line.",
                                    row[0], point));
        }
    }
    if (std::ranges::count(mountsOnVolume(volumeFile), point, &Mount::point) > 0) {
        return {};
    }
    for (const Mount& mount : listMounts()) {
        if (mount.point == point) {
            return fail(ErrorCode::Occupied,
                        Message::tr("{} is mounted on {}. Choose another folder.", mount.source, point));
        }
    }
    std::error_code error;
    const std::vector<std::string> missing = foldersMissingFor(point);
    const std::string deepest = missing.empty() ? point : std::filesystem::path(missing.back()).parent_path().string();
    if (!std::filesystem::is_directory(deepest, error)) {
        return fail(ErrorCode::InvalidArgument, Message::tr("{} is not a folder.", deepest));
    }
    if (!entriesOf(point).empty()) {
        return fail(
            ErrorCode::Occupied,
            Message::tr("{} is not empty, and a mount would hide what is in it. Choose another folder.", point));
    }
    return {};
}

std::vector<std::string> foldersMissingFor(const std::string& point) {
    std::vector<std::string> missing;
    std::error_code ignored;
    for (std::filesystem::path folder = point; !exists(symlink_status(folder, ignored)) && folder.has_relative_path();
         folder = folder.parent_path()) {
        missing.push_back(folder);
    }
    return missing;
}

} // namespace fivefold
