#pragma once

#include "core/service/drives/member_search.h"

namespace fivefold {

struct ClaimOptions {
    Access access = Access::ReadWrite;
    Escalation escalation = Escalation::None;
    std::string trustedPath; ///< Claimed even where it now holds something else.
    /// This process owns the array already, so another Fivefold's hold on a member keeps out only that member.
    bool isOwned = false;
};

/// Opens the members exclusively, each drive by one path. Fails with Busy where another Fivefold holds any of them.
/// Strangers, and members that cannot be claimed, are added unlocked, for the array to explain and let go.
Result<Devices> claimMembers(MemberScan scan, const ClaimOptions& options);

/// Whether the holder of a device that was set aside has let go, or its write protection is lifted.
bool canBeClaimedAgain(const SetAsideDevice& device);

} // namespace fivefold
