#pragma once

#include "core/service/open_array/volume.h"
#include "core/service/volume/volume_users.h"

#include <list>
#include <mutex>

namespace fivefold {

/// One open() of the volume file. A loop device has one, and so has each NBD connection.
struct OpenHandle {
    explicit OpenHandle(bool isSynchronousIn) : isSynchronous(isSynchronousIn) {}

    const bool isSynchronous; ///< Opened with O_SYNC or O_DSYNC.
    Writer writer;
    VolumeUsers affectedUsers; ///< Under the lock of OpenHandles. See flush().
};

/// The volume file's handles. While there is one, the volume has a user, whether or not /proc shows it. Thread-safe.
class OpenHandles {
public:
    OpenHandles(Volume& volume, std::string file) : volume_(volume), file_(std::move(file)) {}

    /// Null after closeIfUnused().
    OpenHandle* open(bool isSynchronous);
    void release(const OpenHandle* handle);
    [[nodiscard]] std::size_t count() const;
    /// Where there is no handle, it admits no more.
    bool closeIfUnused();

    /// A loop device is one handle for many users, and it does not say whose flush it sends. So once it has lost
    /// writes, its flushes fail until each of those who used it then has let go, or is alone and has been told.
    Status flush(OpenHandle& handle, int flushingThread);
    /// The users of the loop device when it lost writes. Its flushes fail while any remains.
    VolumeUsers usersWithLostWrites();

private:
    [[nodiscard]] VolumeUsers usersOfDevices() const;

    Volume& volume_;
    const std::string file_;
    mutable std::mutex mutex_;
    std::list<OpenHandle> handles_;
    bool isClosed_ = false;
};

} // namespace fivefold
