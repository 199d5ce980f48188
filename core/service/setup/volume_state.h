#pragma once

#include "core/service/client/session.h"

// What the tasks ask of an array. Each call opens it for itself, and lets go again so that a service can take it.
namespace fivefold {

template <typename C>
Result<typename C::Reply> askArray(const KnownArray& array, C command, Intent intent = Intent::Look) {
    return Session(array, {.intent = intent}).call(std::move(command));
}

struct VolumeContents {
    enum class Kind { Blank, Filesystem, Encrypted };

    Kind kind = Kind::Blank;
    std::string type; ///< Of a filesystem, as blkid names it.
};

/// Blank means that nothing was ever written, or all was trimmed. It fails for anything that cannot just be mounted.
Result<VolumeContents> examineVolume(const KnownArray& array);

/// Fails with Busy, and names them, where anything uses the volume but an idle mount on `ownMountPoint` and the mapping
/// `ownMapper`. Only root sees every user.
Status checkNoOtherUsers(const Snapshot& snapshot, const std::string& ownMountPoint, const std::string& ownMapper);
/// For after an unmount, which does not reach a container's private copy of the mount.
Status checkNothingHolds(const std::string& file);

} // namespace fivefold
