#include "core/service/system/saved_file.h"

#include <QUuid>

#include <fcntl.h>
#include <fmt/format.h>
#include <poll.h>
#include <sys/stat.h>

#include <cerrno>
#include <filesystem>

namespace fivefold {
namespace {

std::string folderAround(const std::string& path) {
    return std::filesystem::path(path).parent_path();
}

std::string draftPathFor(const std::string& path) {
    return fmt::format("{}/.fivefold-{}", folderAround(path), QUuid::createUuid().toString(QUuid::Id128).toStdString());
}

std::string linkToDescriptor(int descriptor) {
    return fmt::format("/proc/self/fd/{}", descriptor);
}

/// Pipes, terminals and some filesystems have nothing to flush.
bool isFlushed(int descriptor) {
    return ::fsync(descriptor) == 0 || errno == EINVAL || errno == ENOTSUP;
}

} // namespace

SavedFile::SavedFile(Descriptor file, std::string path, std::string draftPath)
    : file_(std::move(file)), path_(std::move(path)), draftPath_(std::move(draftPath)) {}

SavedFile::SavedFile(SavedFile&& other) noexcept
    : file_(std::move(other.file_)), path_(std::move(other.path_)), draftPath_(std::exchange(other.draftPath_, {})) {}

SavedFile::~SavedFile() {
    if (!draftPath_.empty()) {
        ::unlink(draftPath_.c_str());
    }
}

Result<SavedFile> SavedFile::begin(const std::string& path, mode_t newMode) {
    std::error_code error;
    const std::string real = std::filesystem::weakly_canonical(std::filesystem::absolute(path, error), error);
    if (error) {
        return failFromErrno(error.value(), Message::tr("save {}", path));
    }
    struct stat old{};
    const bool exists = ::stat(real.c_str(), &old) == 0;
    if (exists && !S_ISREG(old.st_mode)) {
        return fail(ErrorCode::InvalidArgument, Message::tr("{} is not a regular file.", path));
    }
    if (exists && ::faccessat(AT_FDCWD, real.c_str(), W_OK, AT_EACCESS) != 0) {
        return failFromErrno(errno, Message::tr("save {}", path));
    }
    // A draft with no name leaves nothing behind after a kill. Not every filesystem can make one.
    const mode_t mode = exists ? 0600 : newMode;
    Descriptor file(::open(folderAround(real).c_str(), O_TMPFILE | O_WRONLY | O_CLOEXEC, mode));
    std::string draftPath;
    if (!file || ::access(linkToDescriptor(file.get()).c_str(), F_OK) != 0) {
        draftPath = draftPathFor(real);
        const int named = ::open(draftPath.c_str(), O_CREAT | O_EXCL | O_WRONLY | O_CLOEXEC, mode);
        if (named < 0) {
            return failFromErrno(errno, Message::tr("save {}", path));
        }
        file = Descriptor(named);
    }
    if (exists) {
        const bool keepsGroup =
            ::fchown(file.get(), old.st_uid, old.st_gid) == 0 || ::fchown(file.get(), ::geteuid(), old.st_gid) == 0;
        ::fchmod(file.get(), old.st_mode & (keepsGroup ? 0777 : 0707));
    }
    return SavedFile(std::move(file), real, std::move(draftPath));
}

Status SavedFile::commit() {
    FIVEFOLD_TRY(finishWriting(file_.get(), path_));
    if (draftPath_.empty()) {
        draftPath_ = draftPathFor(path_);
        const std::string link = linkToDescriptor(file_.get());
        if (::linkat(AT_FDCWD, link.c_str(), AT_FDCWD, draftPath_.c_str(), AT_SYMLINK_FOLLOW) != 0) {
            return failFromErrno(errno, Message::tr("save {}", path_));
        }
    }
    if (::rename(draftPath_.c_str(), path_.c_str()) != 0) {
        return failFromErrno(errno, Message::tr("save {}", path_));
    }
    draftPath_.clear();
    const Descriptor folder(::open(folderAround(path_).c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC));
    return !folder || isFlushed(folder.get()) ? Status() : failFromErrno(errno, Message::tr("save {}", path_));
}

Status saveFile(const std::string& path, std::string_view contents, mode_t newMode) {
    Result<SavedFile> file = SavedFile::begin(path, newMode);
    FIVEFOLD_TRY(file);
    FIVEFOLD_TRY(writeFully(file->descriptor(), contents, path));
    return file->commit();
}

Status appendWhole(const std::string& path, std::string_view record) {
    const Descriptor file(::open(path.c_str(), O_WRONLY | O_APPEND | O_NOFOLLOW | O_CLOEXEC));
    const off_t end = file ? ::lseek(file.get(), 0, SEEK_END) : -1;
    if (end < 0) {
        return failFromErrno(errno, Message::tr("open {}", path));
    }
    Status status = writeFully(file.get(), record, path);
    if (status) {
        status = finishWriting(file.get(), path);
    }
    if (!status && ::ftruncate(file.get(), end) != 0) {
        status.error().message.append(Message::tr("Its last record may be cut short."));
    }
    return status;
}

Status writeFully(int descriptor, std::string_view bytes, const Message& name) {
    while (!bytes.empty()) {
        pollfd ready{.fd = descriptor, .events = POLLOUT};
        if (const ssize_t written = ::write(descriptor, bytes.data(), bytes.size()); written > 0) {
            bytes.remove_prefix(written);
        } else if (written == 0 || errno != EAGAIN || ::poll(&ready, 1, -1) < 0) {
            return failFromErrno(written == 0 ? ENOSPC : errno, Message::tr("write {}", name));
        }
    }
    return {};
}

Status finishWriting(int descriptor, const Message& name) {
    // NFS and FUSE may report a failed write only on a close, and every close counts.
    const int twin = ::fcntl(descriptor, F_DUPFD_CLOEXEC, 0);
    if ((twin >= 0 && ::close(twin) != 0 && errno != EINTR) || !isFlushed(descriptor)) {
        return failFromErrno(errno, Message::tr("write {}", name));
    }
    return {};
}

} // namespace fivefold
