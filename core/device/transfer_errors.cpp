#include "core/device/transfer_errors.h"

#include <cerrno>
#include <system_error>

// The block layer's numbers are those of blk_errors in the kernel's block/blk-core.c. NBD's are those of the section
// "Error values" of its protocol, and libnbd adds those of its socket.
namespace fivefold {
namespace {

bool isCutOff(int number) {
    switch (number) {
    case ENODEV: // The device is offline, or was removed.
    case ENXIO:
    case ENOMEDIUM:
    case EMEDIUMTYPE:
    case ENOLINK:   // A transport error.
    case EBADE:     // The path's target port is unusable, or another host has reserved the device.
    case EREMCHG:   // Device-mapper gave up on requeueing.
    case ETIMEDOUT: // The command timed out, or passed its duration limit.
    case ETIME:
    case ESTALE: // The filesystem under an image no longer knows the file.
    case ENOENT:
    case ESHUTDOWN: // The server is stopping, or the network is down.
    case ENOTCONN:
    case ECONNABORTED:
    case ECONNREFUSED:
    case ECONNRESET:
    case EPIPE:
    case EPROTO:
    case ENETDOWN:
    case ENETRESET:
    case ENETUNREACH:
    case EHOSTDOWN:
    case EHOSTUNREACH:
        return true;
    default:
        return isPassingShortage(number);
    }
}

} // namespace

bool isPassingShortage(int number) {
    return number == EAGAIN || number == ENOMEM || number == ENOBUFS || number == EBUSY;
}

std::unexpected<Error> failTransfer(int number, const Message& doing) {
    if (number == ENOSPC || number == EDQUOT) {
        return failFromErrno(number, doing);
    }
    if (number == EROFS || number == EPERM || number == EACCES) {
        return fail(ErrorCode::Gone, Message::tr("Could not {}: it is write-protected, or access is denied.", doing));
    }
    // What is left blames the drive: ENODATA for the medium, EILSEQ for its protection information, EREMOTEIO for its
    // hardware, EIO for anything, and EINVAL, EOPNOTSUPP, EOVERFLOW and ETOOMANYREFS for a request that it cannot take.
    return fail(isCutOff(number) ? ErrorCode::Gone : ErrorCode::Io,
                Message::tr("Could not {}: {}.", doing, std::generic_category().message(number)));
}

} // namespace fivefold
