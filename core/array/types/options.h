#pragma once

#include "core/array/types/geometry.h"
#include "core/array/types/uuid.h"
#include "core/device/device.h"

#include <optional>
#include <string>

namespace fivefold {

inline constexpr std::size_t kMaxNameBytes = 64;

struct CreateOptions {
    std::string name;
    Geometry geometry;
    bool isSandbox = false;
    bool overwriteLabels =
        false; ///< Take devices that carry a Fivefold label. Other contents are the caller's to check.
};

struct OpenOptions {
    std::optional<Uuid> uuid; ///< Unset: the array that most of the devices belong to.
    bool readOnly = false;    ///< Never write, not even to heal. The journal is replayed in memory.
    /// The admin's choice between duplicates or histories: use this device, and the history that it belongs to.
    /// A writable open records the choice. A member that now holds something else is taken back, and that is erased.
    std::string trustedPath;
};

/// Whether an order may give up blocks that, after a crash, only absent members could bring back.
enum class Loss { Refuse, Accept };

struct Replacement {
    Role role;
    DevicePtr device;          ///< Open for writing; or null, to use a spare.
    std::optional<Uuid> spare; ///< With no device: this spare, or else any.
};

} // namespace fivefold
