#include "core/service/volume/fuse_operations.h"

#include "core/service/volume/errno_mapping.h"
#include "core/service/volume/volume_file.h"

#include <fcntl.h>
#include <linux/falloc.h>

#include <bit>

namespace fivefold {
namespace {

constexpr std::size_t kMostFuseRequestBytes = 1 << 20;

std::vector<std::uint8_t>& fuseBuffer() {
    thread_local std::vector<std::uint8_t> buffer(kMostFuseRequestBytes);
    return buffer;
}

VolumeFile& fileOf(fuse_req_t request) {
    return *static_cast<VolumeFile*>(fuse_req_userdata(request));
}

OpenHandle& handleOf(const fuse_file_info* file) {
    return *std::bit_cast<OpenHandle*>(static_cast<std::uintptr_t>(file->fh));
}

Status flushFor(fuse_req_t request, const fuse_file_info* file) {
    return fileOf(request).handles().flush(handleOf(file), fuse_req_ctx(request)->pid);
}

/// How much of a request lies inside the volume.
std::uint64_t lengthWithin(fuse_req_t request, off_t offset, std::uint64_t length) {
    const std::uint64_t size = fileOf(request).volume().sizeBytes();
    return std::min(length, size - std::min<std::uint64_t>(offset, size));
}

void onGetAttributes(fuse_req_t request, fuse_ino_t /*inode*/, fuse_file_info* /*file*/) {
    const struct stat attributes = fileOf(request).attributes();
    // Never cached, so that a grow shows at once.
    fuse_reply_attr(request, &attributes, 0);
}

/// Tools truncate what they are about to fill. As on a drive, that leaves the size as it is.
void onSetAttributes(fuse_req_t request, fuse_ino_t inode, struct stat* wanted, int fields, fuse_file_info* file) {
    if ((fields & (FUSE_SET_ATTR_MODE | FUSE_SET_ATTR_UID | FUSE_SET_ATTR_GID)) != 0) {
        fuse_reply_err(request, EPERM);
    } else if ((fields & FUSE_SET_ATTR_SIZE) != 0 && wanted->st_size > fileOf(request).attributes().st_size) {
        fuse_reply_err(request, EFBIG);
    } else {
        onGetAttributes(request, inode, file);
    }
}

void onOpen(fuse_req_t request, fuse_ino_t /*inode*/, fuse_file_info* file) {
    VolumeFile& volumeFile = fileOf(request);
    // mount, losetup and nbdkit take this as their cue to open it read-only.
    if ((file->flags & O_ACCMODE) != O_RDONLY && volumeFile.isWriteProtected()) {
        fuse_reply_err(request, EROFS);
        return;
    }
    const OpenHandle* handle = volumeFile.handles().open((file->flags & O_DSYNC) != 0);
    if (handle == nullptr) {
        fuse_reply_err(request, ENODEV);
        return;
    }
    file->direct_io = 1;
    file->fh = reinterpret_cast<std::uintptr_t>(handle);
    // No release follows an answer that the kernel did not take.
    if (fuse_reply_open(request, file) != 0) {
        volumeFile.handles().release(handle);
    }
}

void onRelease(fuse_req_t request, fuse_ino_t /*inode*/, fuse_file_info* file) {
    fileOf(request).handles().release(&handleOf(file));
    fuse_reply_err(request, 0);
}

/// A read that fails must fail whole: the kernel would pad a short one with zeros.
void answerRead(fuse_req_t request, off_t offset, Bytes into) {
    if (!into.empty() && !fileOf(request).volume().read(offset, into)) {
        // Whatever the cause: a reader can make nothing of ENOSPC or EROFS.
        fuse_reply_err(request, EIO);
    } else {
        fuse_reply_buf(request, reinterpret_cast<const char*>(into.data()), into.size());
    }
}

void onRead(fuse_req_t request, fuse_ino_t /*inode*/, size_t size, off_t offset, fuse_file_info* /*file*/) {
    const std::size_t length = lengthWithin(request, offset, size);
    if (length <= SmallReads::kMostBytes) {
        fileOf(request).smallReads().run([=] {
            std::array<std::uint8_t, SmallReads::kMostBytes> buffer;
            answerRead(request, offset, Bytes(buffer).first(length));
        });
        return;
    }
    fuseBuffer().resize(std::max(fuseBuffer().size(), length));
    answerRead(request, offset, Bytes(fuseBuffer()).first(length));
}

/// With direct_io the kernel sends no fsync after a synchronous write. It sets O_DSYNC in the request's flags, whether
/// that came from open(), from pwritev2() or from AIO. O_SYNC includes that bit.
void onWrite(fuse_req_t request, fuse_ino_t /*inode*/, const char* data, size_t size, off_t offset,
             fuse_file_info* file) {
    const ConstBytes bytes(reinterpret_cast<const std::uint8_t*>(data), lengthWithin(request, offset, size));
    Status status = bytes.empty() ? fail(ErrorCode::OutOfRange, {})
                                  : fileOf(request).volume().write(handleOf(file).writer, offset, bytes);
    if (status && (file->flags & O_DSYNC) != 0) {
        status = flushFor(request, file);
    }
    if (status) {
        fuse_reply_write(request, bytes.size());
    } else {
        fuse_reply_err(request, errnoOfChange(status));
    }
}

void onSync(fuse_req_t request, fuse_ino_t /*inode*/, int /*dataOnly*/, fuse_file_info* file) {
    fuse_reply_err(request, errnoOfChange(flushFor(request, file)));
}

void onAllocate(fuse_req_t request, fuse_ino_t /*inode*/, int mode, off_t offset, off_t length, fuse_file_info* file) {
    const std::uint64_t inside = lengthWithin(request, offset, length);
    const int operation = mode & ~FALLOC_FL_KEEP_SIZE;
    int number = EOPNOTSUPP;
    if ((mode & FALLOC_FL_KEEP_SIZE) == 0 && std::cmp_less(inside, length)) {
        number = ENOSPC;
    } else if (operation == FALLOC_FL_PUNCH_HOLE || operation == FALLOC_FL_ZERO_RANGE) {
        OpenHandle& handle = handleOf(file);
        const Status status = inside == 0 ? Status() : fileOf(request).volume().trim(handle.writer, offset, inside);
        number = errnoOfChange(status && handle.isSynchronous ? flushFor(request, file) : status);
    } else if (operation == 0) {
        number = 0;
    }
    fuse_reply_err(request, number);
}

} // namespace

fuse_lowlevel_ops volumeOperations() {
    fuse_lowlevel_ops operations{};
    operations.init = [](void* /*file*/, fuse_conn_info* connection) {
        connection->max_write = kMostFuseRequestBytes;
        // The loop device's requests count as background ones, and it keeps up to 128 in flight.
        connection->max_background = connection->congestion_threshold = 256;
        // The kernel then takes the size from our answer to a truncation, and never believes the file empty.
        connection->want &= ~static_cast<unsigned>(FUSE_CAP_ATOMIC_O_TRUNC);
    };
    operations.getattr = onGetAttributes;
    operations.setattr = onSetAttributes;
    operations.open = onOpen;
    operations.release = onRelease;
    operations.read = onRead;
    operations.write = onWrite;
    operations.fsync = onSync;
    operations.fallocate = onAllocate;
    return operations;
}

void reserveFuseBuffer() {
    fuseBuffer();
}

} // namespace fivefold
