#include "core/device/holders.h"

#include "core/device/descriptor.h"
#include "core/device/drives.h"
#include "core/device/mounts.h"

#include <fcntl.h>
#include <fmt/format.h>

#include <algorithm>
#include <filesystem>

namespace fivefold {
namespace {

/// A byte that no other program has reason to lock. udev waits for flock(), which is why that is no use on a drive.
constexpr off_t kMarkerByte = 0x5F5F'5F5F'5F5F'5F00;

struct Opener {
    std::string name;
    std::string process;
};

template <typename Visit>
void forEachEntry(const std::filesystem::path& folder, Visit visit) {
    std::error_code error;
    for (std::filesystem::directory_iterator entry(folder, error); !error && entry != end(entry);
         entry.increment(error)) {
        visit(entry->path());
    }
}

/// The other processes that have it open. Links are only read, since following one could hang on a dead mount.
std::vector<Opener> openersOf(const std::string& path) {
    std::error_code ignored;
    const std::filesystem::path file = std::filesystem::weakly_canonical(path, ignored);
    std::vector<Opener> openers;
    forEachEntry("/proc", [&](const std::filesystem::path& process) {
        const int number = std::atoi(process.filename().c_str());
        bool hasItOpen = false;
        if (number > 0 && number != ::getpid()) {
            forEachEntry(process / "fd", [&](const auto& link) { hasItOpen |= read_symlink(link, ignored) == file; });
        }
        if (hasItOpen) {
            const std::string name = readSmallFile(process / "comm");
            openers.push_back({name.substr(0, name.find('\n')), process.filename()});
        }
    });
    return openers;
}

} // namespace

bool hasFivefoldMarker(const std::string& path) {
    const Descriptor file(::open(path.c_str(), O_RDONLY | O_NONBLOCK | O_CLOEXEC));
    struct flock lock{.l_type = F_WRLCK, .l_whence = SEEK_SET, .l_start = kMarkerByte, .l_len = 1};
    return file && ::fcntl(file.get(), F_OFD_GETLK, &lock) == 0 && lock.l_type != F_UNLCK &&
           lock.l_start == kMarkerByte;
}

void markAsHeldByFivefold(int descriptor) {
    struct flock lock{.l_type = F_RDLCK, .l_whence = SEEK_SET, .l_start = kMarkerByte, .l_len = 1};
    ::fcntl(descriptor, F_OFD_SETLK, &lock);
}

bool isHeldByFivefold(const std::string& path) {
    if (hasFivefoldMarker(path)) {
        return true;
    }
    const auto isFivefold = [](const Opener& opener) {
        return opener.name == "fivefold" || opener.name == "fivefoldctl";
    };
    return describeDrive(path).value_or(Drive()).usedBy.empty() && std::ranges::any_of(openersOf(path), isFivefold);
}

Message describeHolder(const std::string& path) {
    if (const std::optional<Drive> drive = describeDrive(path); drive && !drive->usedBy.empty()) {
        return drive->usedBy;
    }
    if (const std::vector<Opener> openers = openersOf(path); !openers.empty()) {
        return Message::tr("held by {} (process {})", openers.front().name, openers.front().process);
    }
    return hasFivefoldMarker(path) ? Message::tr("held by Fivefold, which may be waiting for a transfer that hung")
                                   : Message::tr("held by another program");
}

std::string storageAt(const std::string& path) {
    std::error_code ignored;
    const std::optional<Drive> drive = describeDrive(path);
    if (!drive) {
        return std::filesystem::weakly_canonical(path, ignored).string() + "@0";
    }
    if (!drive->backingFile.empty()) {
        return fmt::format("{}@{}", drive->backingFile, drive->backingOffset);
    }
    const std::filesystem::path node =
        std::filesystem::path("/sys/class/block") / drive->path.substr(drive->path.rfind('/') + 1);
    const std::filesystem::path disk = drive->isPartition ? node / ".." : node;
    const std::string name = readSmallFile(disk / "wwid") + readSmallFile(disk / "device/wwid");
    return name.empty() ? drive->path : fmt::format("{}@{}", name, drive->backingOffset);
}

} // namespace fivefold
