#pragma once

#include "core/array/array.h"
#include "core/device/local_device.h"

// Opens whatever a path names. Every call does I/O, and may come from any thread.
namespace fivefold {

/// How far to go for a block device that this user may not open.
enum class Escalation {
    None,
    Quiet, ///< Ask UDisks2, where that needs no password.
    Prompt ///< Ask UDisks2, which may ask the user.
};

/// How long a member may take over one transfer: FIVEFOLD_IO_TIMEOUT in seconds, or 30.
std::chrono::milliseconds ioTimeout();

/// Raises the process's limit on open files, if so many members need that. Fails where it cannot go high enough.
Status makeRoomForMembers(std::size_t memberCount);

/// An image, a block device or an NBD URI.
Result<DevicePtr> openDevice(const std::string& path, Access access, Escalation escalation);

/// A descriptor from UDisks2 on the system bus. It blocks while polkit asks for a password.
Result<DevicePtr> openThroughUDisks(const std::string& path, Access access, bool mayPrompt);

struct ProbedDevice {
    std::string path;
    DevicePtr device; ///< Not locked. Null where it could not be opened, or did not answer.
    Result<MemberIdentity> label;
    bool isInsideMember = false; ///< See memberAround(). Then `label` is an error that says so, and `device` is null.
};

/// Reads the labels of all at once, and waits only so long for one that hangs. The result is in the order given.
std::vector<ProbedDevice> probeDevices(const std::vector<std::string>& paths, Escalation escalation);

/// "D3 of the array tank".
Message describeLabel(const MemberIdentity& label);

} // namespace fivefold
