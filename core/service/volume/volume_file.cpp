#include "core/service/volume/volume_file.h"

#include "core/service/api/results.h"
#include "core/service/system/programs.h"
#include "core/service/volume/block_stack.h"
#include "core/service/volume/fuse_operations.h"

#include <fcntl.h>
#include <sys/epoll.h>
#include <sys/eventfd.h>
#include <sys/mount.h>
#include <sys/prctl.h>

namespace fivefold {
namespace {

constexpr int kFuseThreads = 8;

/// Whether the file had to be made.
Result<bool> prepareMountPoint(const std::string& path) {
    if (const Descriptor made(::open(path.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0600)); made) {
        return true;
    }
    struct stat status{};
    if (errno != EEXIST || ::stat(path.c_str(), &status) != 0) {
        return failFromErrno(errno, Message::tr("make {}", path));
    }
    if (!S_ISREG(status.st_mode) || status.st_size != 0) {
        return fail(
            ErrorCode::Occupied,
            Message::tr("{} would be hidden by the volume. Name an empty regular file, or one that does not exist.",
                        path));
    }
    return false;
}

bool waitFor(const Descriptor& waits, int descriptor, std::uint32_t events) {
    epoll_event event{.events = events, .data = {.fd = descriptor}};
    return ::epoll_ctl(waits.get(), EPOLL_CTL_ADD, descriptor, &event) == 0;
}

} // namespace

Result<std::unique_ptr<VolumeFile>> VolumeFile::mount(Volume& volume, const Options& options) {
    const Result<bool> isMade = prepareMountPoint(options.path);
    FIVEFOLD_TRY(isMade);
    std::unique_ptr<VolumeFile> file(new VolumeFile(volume, options, *isMade));
    FIVEFOLD_TRY(file->start());
    return file;
}

Status VolumeFile::start() {
    std::string program = "fivefold";
    std::string flags = std::string("-ofsname=fivefold,subtype=fivefold,default_permissions") +
                        (options_.readOnly ? ",ro" : "") + (options_.group ? ",allow_other" : "");
    std::array<char*, 2> words{program.data(), flags.data()};
    fuse_args arguments{.argc = 2, .argv = words.data(), .allocated = 0};
    const fuse_lowlevel_ops operations = volumeOperations();
    session_ = fuse_session_new(&arguments, &operations, sizeof operations, this);
    fuse_opt_free_args(&arguments);
    if (session_ == nullptr || fuse_session_mount(session_, options_.path.c_str()) != 0) {
        return fail(
            ErrorCode::Denied,
            Message::tr(
                "Could not mount the volume on {}. That needs /dev/fuse, and fusermount3 from the package fuse3.",
                options_.path));
    }
    ::fcntl(fuse_session_fd(session_), F_SETFL, O_NONBLOCK);
    stop_ = Descriptor(::eventfd(0, EFD_CLOEXEC));
    for (int index = 0; index < kFuseThreads; ++index) {
        Descriptor waits(::epoll_create1(EPOLL_CLOEXEC));
        // Exclusive, so that a request wakes one thread and not all of them.
        if (!waitFor(waits, stop_.get(), EPOLLIN) ||
            !waitFor(waits, fuse_session_fd(session_), EPOLLIN | EPOLLEXCLUSIVE)) {
            return failFromErrno(errno, Message::tr("serve {}", options_.path));
        }
        threads_.emplace_back([this, own = std::move(waits)] { serve(own); });
    }
    if (const std::optional<Mount> mounted = volumeMountAt(options_.path)) {
        guard_.emplace(options_.path, mounted->deviceNumber);
    }
    return {};
}

bool VolumeFile::isWriteProtected() {
    if (isWriteProtected_ && volume_.takesWrites()) {
        isWriteProtected_ = false;
    }
    return isWriteProtected_;
}

/// libfuse's own loop can be stopped only by a signal, which a window has no business handling.
void VolumeFile::serve(const Descriptor& waits) {
    markAsIoFlusher();
    reserveFuseBuffer();
    fuse_buf request{};
    while (fuse_session_exited(session_) == 0) {
        epoll_event ready{.data = {.fd = -1}};
        ::epoll_wait(waits.get(), &ready, 1, -1);
        const int received = ready.data.fd == stop_.get() ? 0 : fuse_session_receive_buf(session_, &request);
        if (received > 0) {
            ++requestCount_;
            fuse_session_process_buf(session_, &request);
        } else if (received != -EAGAIN && received != -EINTR) {
            break;
        }
    }
    std::free(request.mem);
}

VolumeFile::~VolumeFile() {
    ::eventfd_write(stop_.get(), 1);
    for (std::thread& thread : threads_) {
        thread.join();
    }
    smallReads_.reset(); // They answer through the session.
    if (session_ != nullptr) {
        fuse_session_unmount(session_);
        fuse_session_destroy(session_);
    }
    if (isMade_) {
        ::unlink(options_.path.c_str());
    }
}

struct stat VolumeFile::attributes() const {
    struct stat status{};
    status.st_ino = FUSE_ROOT_ID;
    status.st_mode = S_IFREG | ((options_.readOnly ? 0440 : 0660) & (options_.group ? 0770 : 0700));
    status.st_nlink = 1;
    status.st_uid = ::geteuid();
    status.st_gid = options_.group.value_or(::getegid());
    status.st_size = static_cast<off_t>(volume_.sizeBytes());
    status.st_blksize = static_cast<blksize_t>(volume_.preferredIoBytes());
    status.st_blocks = status.st_size / 512;
    status.st_atime = status.st_mtime = status.st_ctime = mountedAt_;
    return status;
}

bool isDeadVolumeFile(const std::string& path) {
    struct stat status{};
    return volumeMountAt(path) && ::stat(path.c_str(), &status) != 0 && errno == ENOTCONN;
}

Status unmountDeadVolumeFile(const std::string& path) {
    if (::umount2(path.c_str(), MNT_DETACH) == 0) {
        return {};
    }
    return mapped(runProgram({"fusermount3", "-u", "-z", path}), [](const ProgramResult&) {});
}

void markAsIoFlusher() {
    ::prctl(PR_SET_IO_FLUSHER, 1, 0, 0, 0);
}

} // namespace fivefold
