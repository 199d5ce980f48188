#include "core/service/volume/errno_mapping.h"

#include <cerrno>

namespace fivefold {

int errnoOfChange(const Status& status) {
    if (status) {
        return 0;
    }
    switch (status.error().code) {
    case ErrorCode::NoSpace:
    case ErrorCode::OutOfRange:
        return ENOSPC;
    case ErrorCode::ReadOnly:
    case ErrorCode::Denied:
        return EROFS;
    default:
        // Nothing more exact is safe. The loop driver takes EINVAL from a flush for success, FUSE does so with ENOSYS,
        // and programs retry EAGAIN and EINTR, or take ENOTCONN for a dead server.
        return EIO;
    }
}

} // namespace fivefold
