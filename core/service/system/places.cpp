#include "core/service/system/places.h"

#include <QDir>
#include <QStandardPaths>

#include <fmt/format.h>
#include <grp.h>
#include <sys/stat.h>
#include <unistd.h>

namespace fivefold {
namespace {

/// The XDG specification has a relative path ignored.
std::string folderFrom(const char* variable, const std::string& fallback) {
    const char* value = std::getenv(variable);
    return value != nullptr && *value == '/' ? value : fallback;
}

std::string temporaryRuntimeFolder() {
    return fmt::format("/tmp/fivefold-{}", ::geteuid());
}

/// QStandardPaths would fall back to another folder than the one in which owners are looked for.
std::string runtimeFolder() {
    // sudo and su can leave another user's folder in the variable.
    const std::string base = folderFrom("XDG_RUNTIME_DIR", "");
    if (struct stat status{}; ::stat(base.c_str(), &status) == 0 && status.st_uid == ::geteuid()) {
        return base + "/fivefold";
    }
    return ::geteuid() == 0 ? serviceFolder() : temporaryRuntimeFolder();
}

} // namespace

/// QStandardPaths has no state folder before Qt 6.7.
std::string catalogueFolder() {
    return folderFrom("XDG_STATE_HOME", QDir::homePath().toStdString() + "/.local/state") + "/fivefold";
}

std::string stateFolderOf(const KnownArray& array) {
    return catalogueFolder() + "/" + array.uuid.text() + array.copyTag;
}

std::string historyPathOf(const KnownArray& array) {
    return stateFolderOf(array) + "/history.db";
}

std::string placesPathOf(const KnownArray& array) {
    return stateFolderOf(array) + "/places.json";
}

std::string dataFolder() {
    // Qt 6.4 passes on a relative path, which is to be ignored.
    const QString base = QStandardPaths::writableLocation(QStandardPaths::GenericDataLocation);
    return (base.startsWith('/') ? base : QDir::homePath() + "/.local/share").toStdString() + "/fivefold";
}

std::string serviceFolder() {
    return folderFrom("FIVEFOLD_SERVICE_DIR", "/run/fivefold");
}

Result<std::string> makeRuntimeFolder() {
    std::string folder = runtimeFolder();
    // Others may look in, as a socket's own mode decides who gets to use it.
    if (::mkdir(folder.c_str(), 0755) == 0) {
        ::chmod(folder.c_str(), 0755);
    } else if (errno != EEXIST) {
        return failFromErrno(errno, Message::tr("make {}", folder));
    }
    struct stat status{};
    if (::lstat(folder.c_str(), &status) != 0 || !S_ISDIR(status.st_mode) || status.st_uid != ::geteuid()) {
        return fail(ErrorCode::Denied,
                    Message::tr("{} is not a folder of yours. Remove it, or set XDG_RUNTIME_DIR.", folder));
    }
    return folder;
}

std::vector<std::string> socketFolders() {
    std::vector<std::string> folders{runtimeFolder(), serviceFolder()};
    if (std::getenv("FIVEFOLD_SERVICE_DIR") == nullptr) {
        folders.push_back(temporaryRuntimeFolder());
        for (const std::string& session : entriesOf("/run/user")) {
            folders.push_back(session + "/fivefold");
        }
    }
    std::ranges::sort(folders);
    folders.erase(std::ranges::unique(folders).begin(), folders.end());
    return folders;
}

Result<std::optional<gid_t>> groupIdOf(const std::string& group) {
    if (group.empty()) {
        return std::nullopt;
    }
    std::vector<char> buffer(1 << 20);
    struct group entry{};
    struct group* found = nullptr;
    if (::getgrnam_r(group.c_str(), &entry, buffer.data(), buffer.size(), &found) == 0 && found != nullptr) {
        return entry.gr_gid;
    }
    bool isNumber = false;
    const gid_t number = QString::fromStdString(group).toUInt(&isNumber);
    if (!isNumber) {
        return fail(ErrorCode::NotFound, Message::tr("There is no group \"{}\".", group));
    }
    return number;
}

std::string freeImagePath(const std::string& folder, const std::string& stem) {
    std::string name = "/" + stem + ".img";
    for (int number = 2; pathExists(folder + name) || pathExists(pulledFolderOf(folder) + name); ++number) {
        name = fmt::format("/{}-{}.img", stem, number);
    }
    return folder + name;
}

std::string pulledFolderOf(const std::string& folder) {
    return folder + "/.pulled";
}

} // namespace fivefold
