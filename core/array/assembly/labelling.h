#pragma once

#include "core/array/assembly/assembly.h"
#include "core/array/assembly/found_label.h"

/// Turning a device into a member: first every check, then the writes.
namespace fivefold {

/// A device that is to become a member, and the role that it is to have; unset for a spare.
struct NewDevice {
    DevicePtr device;
    std::optional<Role> role;
};

/// Refuses a device that is named twice, too small or in use, or whose label would be lost by surprise.
/// `assembly` is the array that they are to join, or null for a new one.
Status checkNewDevices(IoRunner& runner, const std::vector<NewDevice>& newDevices, const Geometry& geometry,
                       const Assembly* assembly, bool overwriteLabels);

/// Clears both ends' labels, durably.
Status eraseLabels(IoRunner& runner, const Devices& devices);

/// Gives the device a copy of the label under its own id, so that it can be found once a label names that id.
Result<MemberDevice> writeIdentity(IoRunner& runner, const DevicePtr& device, Label label, const Uuid& id);

} // namespace fivefold
