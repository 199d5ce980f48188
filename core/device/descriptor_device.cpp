#include "core/device/descriptor_device.h"

#include "core/device/transfer_errors.h"

#include <fcntl.h>
#include <fmt/format.h>

#include <thread>

namespace fivefold {

DescriptorDevice::DescriptorDevice(Descriptor descriptor, DeviceInfo info, Access access)
    : descriptor_(std::move(descriptor)), info_(std::move(info)), access_(access), writable_(descriptor_.get()) {}

template <typename Call>
Status DescriptorDevice::transfer(bool isWrite, std::uint64_t offset, std::size_t length, Call call) const {
    constexpr int kMostShortages = 20;
    if (offset > info_.sizeBytes || length > info_.sizeBytes - offset) {
        return fail(ErrorCode::OutOfRange, Message::tr("Offset {} is past the end of {}.", offset, info_.path));
    }
    int shortages = 0;
    for (std::size_t done = 0; done < length;) {
        const ssize_t moved = call(done);
        // An end of file means that the device shrank.
        const int number = moved == 0 ? ENXIO : errno;
        if (moved > 0) {
            done += static_cast<std::size_t>(moved);
        } else if (isPassingShortage(number) && ++shortages <= kMostShortages) {
            std::this_thread::sleep_for(std::chrono::milliseconds(10));
        } else if (number != EINTR) {
            return failure(number, isWrite,
                           isWrite ? Message::tr("write {} at offset {}", info_.path, offset + done)
                                   : Message::tr("read {} at offset {}", info_.path, offset + done));
        }
    }
    return {};
}

Status DescriptorDevice::failure(int number, bool isChange, const Message& doing) const {
    Status status = failTransfer(number, doing);
    // A drive that is cut off, or has turned read-only, can also answer with a plain EIO.
    if (status.error().code != ErrorCode::Gone && isOutOfReach(number)) {
        return failTransfer(ENODEV, doing);
    }
    const bool isRefusedChange = isChange && isWriteProtected();
    return isRefusedChange ? failTransfer(EROFS, doing) : status;
}

Status DescriptorDevice::read(std::uint64_t offset, Bytes into) {
    return transfer(false, offset, into.size(), [&](std::size_t done) {
        return ::pread(descriptor(), into.data() + done, into.size() - done, static_cast<off_t>(offset + done));
    });
}

Status DescriptorDevice::write(std::uint64_t offset, ConstBytes bytes) {
    ++writesInFlight_;
    Status status = transfer(true, offset, bytes.size(), [&](std::size_t done) {
        return ::pwrite(writable_, bytes.data() + done, bytes.size() - done, static_cast<off_t>(offset + done));
    });
    --writesInFlight_;
    return status;
}

bool DescriptorDevice::change(const std::function<int(int)>& call) {
    ++writesInFlight_;
    const bool isDone = call(writable_) == 0;
    --writesInFlight_;
    return isDone;
}

Status DescriptorDevice::flush() {
    if (::fdatasync(writable_) != 0) {
        const int number = errno;
        return failure(number, true, Message::tr("flush {}", info_.path));
    }
    return {};
}

bool DescriptorDevice::isWriteProtected() const {
    if (access_ != Access::WriteProtected) {
        return false;
    }
    const std::scoped_lock held(reopening_);
    if (!reopened_) {
        const int direct = ::fcntl(descriptor(), F_GETFL) & O_DIRECT;
        const std::string link = fmt::format("/proc/self/fd/{}", descriptor());
        reopened_ = Descriptor(::open(link.c_str(), O_RDWR | O_CLOEXEC | direct));
        writable_ = reopened_ ? reopened_.get() : descriptor();
    }
    return !reopened_;
}

} // namespace fivefold
