#pragma once

#include "core/device/device.h"

#include <functional>

namespace fivefold {

/// What simulated faults overwrote, so that a reset can undo even damage that is past repair. Not thread-safe.
/// It keeps the first 64 MiB. Later damage is left to the scrub that follows a reset.
class UndoLog {
public:
    explicit UndoLog(std::string path) : path_(std::move(path)) {}

    /// `before` and `after` are the same whole blocks of one member. All of them are noted, or none.
    Status note(Role member, std::uint64_t offset, ConstBytes before, ConstBytes after) const;
    /// Restores each block that is still as its fault left it, then empties the log. `deviceOf` may give null.
    Status undo(const std::function<Device*(Role)>& deviceOf) const;

private:
    std::string path_;
};

} // namespace fivefold
