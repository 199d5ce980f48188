#pragma once

#include "core/text/message.h"

#include <string>
#include <vector>

// Who uses a volume. It is read from /proc and sysfs alone, so it never waits on the volume. Only root sees everyone.
namespace fivefold {

struct VolumeUser {
    enum class Kind {
        Loop,         ///< A loop device, which may be idle.
        Holder,       ///< A mount, swap, or a device such as LVM's.
        OpenFile,     ///< A descriptor of the volume file.
        OpenDevice,   ///< A descriptor of a block device on it.
        InFilesystem, ///< A process that has a file open, or its working folder, in a filesystem on it.
    };
    Kind kind = Kind::Holder;
    Message text;       ///< A clause, such as "/dev/loop0 is mounted on /srv".
    std::string device; ///< For Loop.
    int process = 0;
    std::string place; ///< For a Holder: a mount's folder, or a mapping's name.

    bool operator==(const VolumeUser&) const = default;
};

using VolumeUsers = std::vector<VolumeUser>;

/// The loop devices and holders, in every mount namespace.
VolumeUsers findHolders(const std::string& file);
/// Those, and then the processes.
VolumeUsers findUsers(const std::string& file);

/// The first few, joined by semicolons.
Message describeUsers(const VolumeUsers& users);

/// What each of a process's descriptors leads to.
std::vector<std::string> openPathsOf(int process);

} // namespace fivefold
