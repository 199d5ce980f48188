#include "core/service/volume/open_handles.h"

#include "core/device/mounts.h"

#include <fmt/format.h>

#include <algorithm>

namespace fivefold {
namespace {

/// A kernel thread has no command line. From inside a PID namespace, it has no number either.
bool isKernelThread(int thread) {
    return readSmallFile(fmt::format("/proc/{}/cmdline", thread)).empty();
}

void keepOnly(VolumeUsers& users, const VolumeUsers& present) {
    std::erase_if(users, [&](const VolumeUser& user) { return std::ranges::count(present, user) == 0; });
}

} // namespace

OpenHandle* OpenHandles::open(bool isSynchronous) {
    const std::lock_guard lock(mutex_);
    return isClosed_ ? nullptr : &handles_.emplace_back(isSynchronous);
}

void OpenHandles::release(const OpenHandle* handle) {
    const std::lock_guard lock(mutex_);
    handles_.remove_if([&](const OpenHandle& each) { return &each == handle; });
}

std::size_t OpenHandles::count() const {
    const std::lock_guard lock(mutex_);
    return handles_.size();
}

bool OpenHandles::closeIfUnused() {
    const std::lock_guard lock(mutex_);
    return isClosed_ = handles_.empty();
}

VolumeUsers OpenHandles::usersOfDevices() const {
    VolumeUsers users = findUsers(file_);
    std::erase_if(users, [](const VolumeUser& user) {
        return user.kind != VolumeUser::Kind::Holder && user.kind != VolumeUser::Kind::OpenDevice;
    });
    return users;
}

Status OpenHandles::flush(OpenHandle& handle, int flushingThread) {
    Status status = volume_.flush(handle.writer);
    const bool isNews = !status && status.error().code == ErrorCode::WritesLost;
    const std::lock_guard lock(mutex_);
    if (isNews ? !handle.writer.hasWritten() || !isKernelThread(flushingThread)
               : !status || handle.affectedUsers.empty()) {
        return status;
    }
    const VolumeUsers present = usersOfDevices();
    if (isNews) {
        handle.affectedUsers = present;
    }
    keepOnly(handle.affectedUsers, present);
    if (handle.affectedUsers.empty()) {
        return status;
    }
    if (present.size() == 1 && present.front().kind == VolumeUser::Kind::OpenDevice) {
        handle.affectedUsers.clear();
    }
    return std::unexpected(writesLostError());
}

VolumeUsers OpenHandles::usersWithLostWrites() {
    const std::lock_guard lock(mutex_);
    VolumeUsers users;
    for (OpenHandle& handle : handles_) {
        if (!handle.affectedUsers.empty()) {
            keepOnly(handle.affectedUsers, usersOfDevices());
            users.insert(users.end(), handle.affectedUsers.begin(), handle.affectedUsers.end());
        }
    }
    return users;
}

} // namespace fivefold
