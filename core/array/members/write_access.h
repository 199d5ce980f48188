#pragma once

#include "core/array/members/membership.h"

namespace fivefold {

/// Whether the members may be written now, and if not, why. Thread-safe, and never waits for a device.
class WriteAccess {
public:
    WriteAccess(const Membership& membership, bool isReadOnly);

    /// Fails where this assembly will never write, not even to recover its journal.
    [[nodiscard]] Status checkWritable() const;
    /// Whether anything at all may be written now, repairs included.
    [[nodiscard]] Status checkMayRepair() const;
    /// Whether the volume takes writes, which also needs enough members.
    [[nodiscard]] Status checkTakesWrites() const;
    /// Whether some member that made the assembly read-only can be written again. It asks the devices.
    [[nodiscard]] bool hasProtectionChanged() const;

    /// Set, with the reason, while the journal is replayed in memory only. Nothing is written meanwhile.
    void setRecoveryHold(std::optional<Error> reason);

private:
    const Membership& membership_;
    bool isReadOnly_;
    bool hasUnknownFeatures_;
    RoleSet writeProtected_;
    mutable std::mutex mutex_;
    std::optional<Error> recoveryHold_;
};

} // namespace fivefold
