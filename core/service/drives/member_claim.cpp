#include "core/service/drives/member_claim.h"

#include "core/device/drives.h"
#include "core/device/forwarding_device.h"
#include "core/device/holders.h"
#include "core/device/nbd_device.h"
#include "core/service/drives/partitions.h"
#include "core/service/drives/targets.h"

#include <fmt/format.h>
#include <unistd.h>

#include <set>
#include <thread>

namespace fivefold {
namespace {

/// A device that was opened only to be looked at, and says why.
class UnclaimedDevice final : public ForwardingDevice {
public:
    UnclaimedDevice(const DevicePtr& inner, Message why) : ForwardingDevice(inner), info_(inner->info()) {
        info_.whyUnclaimed = std::move(why);
    }

    [[nodiscard]] const DeviceInfo& info() const override { return info_; }

private:
    DeviceInfo info_;
};

/// Empty unless the path is an image under a loop device that is in use.
Message useThroughLoop(const std::string& path, const std::vector<Drive>& loops) {
    for (const Drive& loop : loops) {
        if (!loop.usedBy.empty() && !describeDrive(path) && storageAt(path) == loop.backingFile + "@0") {
            return Message::tr("attached as {}, which is {}", loop.path, loop.usedBy);
        }
    }
    return {};
}

class MemberClaim {
public:
    explicit MemberClaim(const ClaimOptions& options) : options_(options) {}

    Result<Devices> run(MemberScan scan) {
        std::vector<const ProbedDevice*> busy;
        for (ProbedDevice& member : scan.members) {
            // Even a short claim on a drive that is now someone else's could make their mount fail.
            if (member.label->obstacle != Obstacle::None && member.path != options_.trustedPath) {
                devices_.push_back(std::make_shared<UnclaimedDevice>(member.device, member.label->doubt));
                continue;
            }
            // Some NBD servers take one client at a time.
            member.device.reset();
            const Result<bool> isSettled = take(member);
            FIVEFOLD_TRY(isSettled);
            if (!*isSettled) {
                busy.push_back(&member);
            }
        }
        // udev and mdadm hold a drive for a moment when it appears, and so does a process that is on its way out.
        std::erase_if(busy, [&](const ProbedDevice* member) { return claimedIds_.contains(member->label->memberId); });
        std::this_thread::sleep_for(std::chrono::milliseconds(busy.empty() ? 0 : 200));
        for (const ProbedDevice* member : busy) {
            const Result<bool> isSettled = take(*member);
            FIVEFOLD_TRY(isSettled);
            if (!*isSettled) {
                addUnclaimed(member->path, Message::tr("{} is {}.", member->path, holderOf(member->path)));
            }
        }
        for (const ProbedDevice& other : scan.others) {
            devices_.push_back(
                std::make_shared<UnclaimedDevice>(other.device, Message::tr("{} has just changed.", other.path)));
        }
        return devices_;
    }

private:
    /// False where something else holds it.
    Result<bool> take(const ProbedDevice& member) {
        const std::string& path = member.path;
        const std::string storage = isNbdUri(path) ? path : storageAt(path);
        const bool isSecondPath = claimedPlaces_.contains({member.label->memberId, storage});
        if (!isSecondPath && isAnyAliasHeld(storage)) {
            return heldByFivefold(path);
        }
        if (isSecondPath || !useThroughLoop(path, loops_).empty()) {
            return isSecondPath && hasFivefoldMarker(path) ? heldByFivefold(path) : isSecondPath;
        }
        Result<DevicePtr> device = openDevice(path, options_.access, options_.escalation);
        if (!device && device.error().code == ErrorCode::Busy && member.label->geometry.hasChecksums &&
            unmapMemberPartition(path)) {
            device = openDevice(path, options_.access, options_.escalation);
        }
        if (!device && options_.access == Access::ReadWrite && isRefusalToWrite(device.error())) {
            const Result<DevicePtr> readable = openDevice(path, Access::WriteProtected, Escalation::None);
            device = readable || readable.error().code != ErrorCode::Denied ? readable : device;
        }
        if (device) {
            devices_.push_back(std::move(*device));
            claimedIds_.insert(member.label->memberId);
            claimedPlaces_.emplace(member.label->memberId, storage);
        } else if (device.error().code == ErrorCode::Busy) {
            return isHeldByFivefold(path) ? heldByFivefold(path) : false;
        } else if (device.error().code == ErrorCode::Denied) {
            return std::unexpected(device.error());
        }
        return true;
    }

    /// An NBD server that cannot flush is refused with InvalidArgument.
    static bool isRefusalToWrite(const Error& error) {
        return error.code == ErrorCode::Denied || error.code == ErrorCode::InvalidArgument;
    }

    [[nodiscard]] Result<bool> heldByFivefold(const std::string& path) const {
        return options_.isOwned ? Result<bool>(false)
                                : fail(ErrorCode::Busy, Message::tr("{} is in use by another Fivefold process.", path));
    }

    /// The kernel's own locks do not reach from a loop device to its image, or to another loop device on it.
    [[nodiscard]] bool isAnyAliasHeld(const std::string& storage) const {
        return std::ranges::any_of(loops_, [&](const Drive& loop) {
            return fmt::format("{}@{}", loop.backingFile, loop.backingOffset) == storage &&
                   (hasFivefoldMarker(loop.path) || (loop.backingOffset == 0 && hasFivefoldMarker(loop.backingFile)));
        });
    }

    [[nodiscard]] Message holderOf(const std::string& path) const {
        const Message mount = useThroughLoop(path, loops_);
        return mount.empty() ? describeHolder(path) : mount;
    }

    void addUnclaimed(const std::string& path, Message why) {
        if (const Result<DevicePtr> device = openDevice(path, Access::Probe, Escalation::None)) {
            devices_.push_back(std::make_shared<UnclaimedDevice>(*device, std::move(why)));
        }
    }

    const ClaimOptions& options_;
    const std::vector<Drive> loops_ = listLoopDevices();
    Devices devices_;
    std::set<Uuid> claimedIds_;
    std::set<std::pair<Uuid, std::string>> claimedPlaces_;
};

} // namespace

Result<Devices> claimMembers(MemberScan scan, const ClaimOptions& options) {
    return MemberClaim(options).run(std::move(scan));
}

bool canBeClaimedAgain(const SetAsideDevice& device) {
    if (device.obstacle == Obstacle::Held) {
        const auto alone = lockTrialClaims();
        return useThroughLoop(device.path, listLoopDevices()).empty() &&
               openDevice(device.path, Access::ReadOnly, Escalation::None).has_value();
    }
    if (device.obstacle != Obstacle::WriteProtected) {
        return false;
    }
    // Opening a drive for writing would have udev probe it anew each time.
    const Result<DevicePtr> look = openDevice(device.path, Access::Probe, Escalation::None);
    return look && !(*look)->isWriteProtected() && (isNbdUri(device.path) || ::access(device.path.c_str(), W_OK) == 0);
}

} // namespace fivefold
