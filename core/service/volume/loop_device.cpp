#include "core/service/volume/loop_device.h"

#include "core/device/descriptor.h"
#include "core/service/system/programs.h"
#include "core/service/volume/block_stack.h"

#include <fcntl.h>
#include <fmt/format.h>
#include <linux/loop.h>
#include <sys/ioctl.h>
#include <sys/mount.h>
#include <sys/stat.h>

#include <algorithm>
#include <cerrno>
#include <filesystem>

namespace fivefold {
namespace {

/// In a child, opens the path and calls `use`, which returns zero or sets errno. Returns that errno.
int withOpened(const std::string& path, int flags, const std::function<int(int)>& use, const GivesUp& givesUp = {}) {
    const auto work = [&] {
        const Descriptor opened(::open(path.c_str(), flags));
        return opened && use(opened.get()) == 0 ? 0 : errno;
    };
    return inChild(work, givesUp).value_or(ECANCELED);
}

/// The flag outlasts the attachment, and would pass to the next user of that number.
int protectLoop(int loop, bool isProtected) {
    const int flag = isProtected ? 1 : 0;
    return ::ioctl(loop, BLKROSET, &flag);
}

/// This outlasts the attachment too.
void setReadAhead(int loop, std::uint64_t bytes) {
    ::ioctl(loop, BLKRASET, static_cast<unsigned long>(bytes / 512));
}

int clearLoop(int loop) {
    constexpr std::uint64_t kKernelsReadAhead = 128 << 10;
    ::fsync(loop);
    protectLoop(loop, false);
    setReadAhead(loop, kKernelsReadAhead);
    return ::ioctl(loop, LOOP_CLR_FD, 0);
}

/// Last mounted first. One that another filesystem covers is left, since unmounting its path would hit that other.
void unmountStack(const BlockStack& stack, int flags, const GivesUp& givesUp) {
    std::vector<Mount> mounts = listMounts();
    std::erase_if(mounts, [&](const Mount& mount) { return !isOnStack(stack, mount); });
    std::ranges::reverse(mounts);
    for (const Mount& mount : mounts) {
        const std::vector<Mount> now = listMounts();
        const auto own = std::ranges::find(now, mount.id, &Mount::id);
        const auto covers = [&](const Mount& later) {
            return later.point == mount.point || mount.point.starts_with(later.point + "/");
        };
        if (own != now.end() && std::none_of(own + 1, now.end(), covers)) {
            inChild([&] { return ::umount2(mount.point.c_str(), flags | UMOUNT_NOFOLLOW); }, givesUp);
        }
    }
}

/// dmsetup refuses a device that is open. With --force it cuts that one off from what is under it.
void removeMappings(const BlockStack& stack, bool isForced, const GivesUp& givesUp) {
    for (auto layer = stack.rbegin(); layer != stack.rend() && !(givesUp && givesUp()); ++layer) {
        if (layer->mapperName.empty()) {
            continue;
        }
        const Result<ProgramResult> removed = runProgram({"dmsetup", "remove", "--", layer->mapperName});
        if (isForced && removed && removed->exitCode != 0) {
            std::ignore = runProgram({"dmsetup", "remove", "--force", "--deferred", "--", layer->mapperName});
        }
    }
}

} // namespace

Result<std::string> attachLoop(const std::string& file, bool readOnly, std::uint64_t readAheadBytes) {
    const Descriptor control(::open("/dev/loop-control", O_RDWR | O_CLOEXEC));
    if (!control) {
        return fail(ErrorCode::Denied,
                    Message::tr("A loop device needs root, and /dev/loop-control. Use `sudo fivefoldctl serve`."));
    }
    const int mode = readOnly ? O_RDONLY : O_RDWR;
    const auto configure = [&](int loop) {
        const Descriptor backing(::open(file.c_str(), mode | O_DIRECT));
        loop_config config{};
        config.fd = backing.get();
        config.block_size = 4096;
        // Without direct I/O, the driver sends one request at a time, and some kernels cut each into pages.
        config.info.lo_flags = LO_FLAGS_DIRECT_IO | LO_FLAGS_PARTSCAN | (readOnly ? LO_FLAGS_READ_ONLY : 0);
        if (!backing || ::ioctl(loop, LOOP_CONFIGURE, &config) != 0) {
            return -1;
        }
        setReadAhead(loop, readAheadBytes);
        return protectLoop(loop, false);
    };
    // Another program may take the free device first.
    for (int attempt = 0;; ++attempt) {
        std::string device = fmt::format("/dev/loop{}", ::ioctl(control.get(), LOOP_CTL_GET_FREE));
        const int number = withOpened(device, mode, configure);
        if (number == 0) {
            // Some kernels are built without the readers of partition tables.
            if (stackOnLoop(device).size() == 1) {
                std::ignore = runProgram({"partx", "--add", device});
            }
            return device;
        }
        if (number != EBUSY || attempt == 20) {
            return failFromErrno(number, Message::tr("set up {}", device));
        }
    }
}

std::string backingFileOfLoop(const std::string& device) {
    const std::string name = std::filesystem::path(device).filename();
    const std::string line = readSmallFile("/sys/class/block/" + name + "/loop/backing_file");
    return line.substr(0, line.rfind('\n'));
}

void writeProtectLoop(const std::string& device, bool isProtected) {
    withOpened(device, O_RDONLY, [&](int loop) { return protectLoop(loop, isProtected); });
}

void resizeLoop(const std::string& device) {
    withOpened(device, O_RDONLY, [file = backingFileOfLoop(device)](int loop) {
        // The kernel learns the file's size only when someone asks for it.
        struct stat status{};
        ::stat(file.c_str(), &status);
        return ::ioctl(loop, LOOP_SET_CAPACITY, 0);
    });
}

void unstackLoop(const std::string& device, const GivesUp& givesUp) {
    const BlockStack stack = stackOnLoop(device);
    unmountStack(stack, 0, givesUp);
    // A filesystem that stays may need its siblings, as with a journal on a volume of its own.
    if (std::ranges::none_of(listMounts(), [&](const Mount& mount) { return isOnStack(stack, mount); })) {
        removeMappings(stack, false, givesUp);
    }
}

Status detachLoop(const std::string& device, const GivesUp& givesUp) {
    const int number = withOpened(device, O_RDONLY | O_EXCL, clearLoop, givesUp);
    if (number == EBUSY || number == ECANCELED) {
        return fail(ErrorCode::Busy,
                    Message::tr("{} is still claimed, as by a filesystem that was unmounted lazily", device));
    }
    return number == 0 || number == ENXIO ? Status() : failFromErrno(number, Message::tr("detach {}", device));
}

void flushStackOn(const std::string& file, const GivesUp& givesUp) {
    BlockStack stack = stackOnFile(file);
    std::ranges::reverse(stack);
    for (const auto& layer : stack) {
        for (const Mount& mount : listMounts()) {
            if (layer.carries(mount)) {
                withOpened(mount.point, O_RDONLY, [](int folder) { return ::syncfs(folder); }, givesUp);
            }
        }
        withOpened(layer.node(), O_RDONLY, [](int device) { return ::fsync(device); }, givesUp);
    }
}

void abandonLoop(const std::string& device, const GivesUp& givesUp) {
    const BlockStack stack = stackOnLoop(device);
    unmountStack(stack, MNT_DETACH, givesUp);
    removeMappings(stack, true, givesUp);
    withOpened(device, O_RDONLY, clearLoop, givesUp);
}

} // namespace fivefold
