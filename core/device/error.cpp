#include "core/device/error.h"

#include <cerrno>
#include <system_error>

namespace fivefold {
namespace {

ErrorCode codeOfErrno(int number) {
    switch (number) {
    case ENOSPC:
    case EDQUOT:
        return ErrorCode::NoSpace;
    case ENODEV:
    case ENXIO:
    case ENOMEDIUM:
    case ENOTCONN:
    case ESTALE:
    case ETIMEDOUT:
        return ErrorCode::Gone;
    case EBUSY:
    case EWOULDBLOCK:
        return ErrorCode::Busy;
    case EACCES:
    case EPERM:
    case EROFS:
        return ErrorCode::Denied;
    case ENOENT:
    case ENOTDIR:
        return ErrorCode::NotFound;
    case EEXIST:
        return ErrorCode::Occupied;
    case EISDIR:
    case ENAMETOOLONG:
    case EFBIG:
        return ErrorCode::InvalidArgument;
    default:
        return ErrorCode::Io;
    }
}

} // namespace

std::unexpected<Error> failFromErrno(int number, const Message& doing) {
    const ErrorCode code = codeOfErrno(number);
    const Message cause = code == ErrorCode::NoSpace ? Message::tr("no space is left on its filesystem")
                                                     : std::generic_category().message(number);
    return fail(code, Message::tr("Could not {}: {}.", doing, cause));
}

} // namespace fivefold
