#pragma once

#include "core/codec/role.h"
#include "core/text/message.h"

#include <cstdint>
#include <expected>
#include <optional>
#include <string>

namespace fivefold {

enum class ErrorCode {
    Io,              ///< The device refused this transfer, and may serve the next.
    Gone,            ///< The device was removed, or stopped answering.
    NoSpace,         ///< The filesystem under an image is full. Try again once there is room.
    Busy,            ///< Another process holds the device, or the array is already running long work.
    Denied,          ///< No permission.
    NotFound,        ///< No such path, member or array.
    InvalidArgument, ///< The request makes no sense as it stands.
    OutOfRange,      ///< Past the end of the volume or the device.
    NoLabel,         ///< The device is not a member of any array.
    DamagedLabel,    ///< It was one, but no copy of its label can be read.
    NewerFormat,     ///< Written by a later version of Fivefold.
    Occupied,        ///< The target holds something that would be overwritten.
    TooSmall,        ///< The target cannot hold a member.
    Conflict,        ///< Two arrays or two histories, between which only the admin can choose.
    ReadOnly,        ///< The array takes no writes now.
    TooManyLost,     ///< Too few members are left, or would be.
    Uncorrectable,   ///< A block cannot be recovered.
    WritesLost,      ///< Writes that were never flushed went down with the array.
};

struct Error {
    ErrorCode code = ErrorCode::Io;
    Message message; ///< Whole sentences for the admin, which name the path, member and offset.
    std::optional<Role> member;
    std::optional<std::uint64_t> offset; ///< On the member where one is named, or else in the volume.
};

template <typename T>
using Result = std::expected<T, Error>;
using Status = Result<void>;

inline std::unexpected<Error> fail(ErrorCode code, Message message) {
    return std::unexpected(Error{.code = code, .message = std::move(message)});
}

/// Classifies a failed system call. `doing` completes "Could not …".
std::unexpected<Error> failFromErrno(int number, const Message& doing);

} // namespace fivefold

/// Returns from the calling function with the error of a failed Result.
#define FIVEFOLD_TRY(expression)                                                                                       \
    do {                                                                                                               \
        if (auto&& tried_ = (expression); !tried_) {                                                                   \
            return std::unexpected(tried_.error());                                                                    \
        }                                                                                                              \
    } while (false)
