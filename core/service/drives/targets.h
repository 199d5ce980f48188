#pragma once

#include "core/service/api/commands.h"
#include "core/service/drives/access.h"

#include <mutex>

namespace fivefold {

/// Drives and images that are about to become members, held exclusively from their inspection on.
/// Images that it made are removed with it, unless they are kept. Not thread-safe.
class TargetSet {
public:
    /// Gives the device with this identity where the array holds it already, or else null.
    using HeldDevice = std::function<DevicePtr(const std::string& identity)>;

    /// Writes nothing. A path that does not exist stands for a new image, unless it lies in /dev.
    TargetSet(const std::vector<std::string>& paths, Escalation escalation, const HeldDevice& heldDevice = {});
    TargetSet(const TargetSet&) = delete;
    TargetSet& operator=(const TargetSet&) = delete;
    ~TargetSet();

    [[nodiscard]] const std::vector<Target>& targets() const { return targets_; }
    /// Unset also where the label is in doubt.
    [[nodiscard]] const std::optional<MemberIdentity>& label(std::size_t index) const { return opened_[index].label; }
    [[nodiscard]] bool isHeld(std::size_t index) const { return opened_[index].isHeld; }

    /// Lets a member's own device be rebuilt in place.
    void allowInPlace(std::size_t index);
    /// Refuses the targets that are smaller than a member, and sizes the new images.
    void fitTo(const Geometry& geometry);

    /// Names every target that stands in the way.
    [[nodiscard]] Status check(bool force) const;
    /// Checks, then makes the new images. What the others hold is erased only when the array first writes to them.
    Result<Devices> take(bool force);
    void keep() { madePaths_.clear(); }

private:
    struct Opened {
        DevicePtr device;
        std::optional<MemberIdentity> label;
        bool isHeld = false;
        std::string place; ///< The same for two ways to one storage.
        ErrorCode refusalCode = ErrorCode::InvalidArgument;
    };
    static Status inspect(Target& target, Opened& opened, Escalation escalation, const HeldDevice& heldDevice);

    std::vector<Target> targets_;
    std::vector<Opened> opened_;
    std::vector<std::string> madePaths_;
};

/// Held around claims that only test whether a drive is free, so that two in one process do not take each other for
/// another program.
std::unique_lock<std::recursive_mutex> lockTrialClaims();

/// What a device holds, for the admin. Empty where it is blank.
Result<Message> contentsOf(Device& device, const Result<MemberIdentity>& label);

} // namespace fivefold
