#pragma once

#include "core/array/assembly/assembly.h"
#include "core/array/members/monitor.h"

#include <functional>

namespace fivefold {

/// A member that may be read.
struct ActiveMember {
    Uuid id;
    Role role;
    int index = 0;
    DevicePtr device;
    Backlog backlog;
    bool isAttached = false;
    std::span<const End> ends; ///< Where it keeps labels and metadata.

    [[nodiscard]] bool isBeingRebuilt() const { return isAttached && !backlog.empty(); }
};

/// The usable members at one moment. Immutable, so it needs no lock.
struct ActiveSet {
    std::vector<ActiveMember> members; ///< By index; a role's old member comes before its replacement.
    RoleSet lost;
    bool survives = false;
    bool isSalvageable = false; ///< It would survive if its stale members had missed nothing.
    bool isAnyAbsent = false;   ///< Some member on record is not among them.

    /// Whether some member is a drive or a server, and not an image in the page cache.
    [[nodiscard]] bool hasDrives() const;
    [[nodiscard]] bool takesWrites() const { return lost.size() <= kCorrectionBudget; }
    /// For when it does not survive, or takes no writes.
    [[nodiscard]] std::unexpected<Error> tooManyLost() const;
};
using ActiveSetPtr = std::shared_ptr<const ActiveSet>;

/// Who is in the array now. Thread-safe, and never waits for a device.
class Membership {
public:
    Membership(Assembly assembly, Monitor& monitor);

    [[nodiscard]] ActiveSetPtr active() const;

    /// `look` and `change` run under the lock, and must not call back.
    template <typename Look>
    auto inspect(Look look) const {
        const std::scoped_lock held(mutex_);
        return look(assembly_);
    }
    [[nodiscard]] Assembly copy() const {
        return inspect([](const Assembly& assembly) { return assembly; });
    }
    /// Changes memory only. LabelWriter is what takes a changed label to the members.
    void edit(const std::function<void(Assembly&)>& change);

    /// Stops all use of the member at once. The labels learn of it before anything that it missed is relied on.
    void reportFault(const Uuid& id, Fault fault, const Message& cause, bool hasHung = false);
    /// Whether a member that the label counts on is no longer usable.
    [[nodiscard]] bool needsDetach() const;

    /// Whether the array could still correct a wrong member, and all that have been wrong, without this role.
    [[nodiscard]] bool canSpare(Role role) const;

    [[nodiscard]] Devices devices() const;

private:
    void rebuildActiveSet();

    Monitor& monitor_;
    mutable std::mutex mutex_;
    Assembly assembly_;
    ActiveSetPtr active_;
    bool needsDetach_ = false;
};

} // namespace fivefold
