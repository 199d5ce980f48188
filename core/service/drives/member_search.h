#pragma once

#include "core/service/api/known_array.h"
#include "core/service/drives/access.h"

// Finds an array's members by their labels.
namespace fivefold {

/// The folder's files and the other paths that the catalogue remembers.
std::vector<std::string> knownPathsOf(const KnownArray& array);

/// Of what lies at those paths. It opens nothing, so it wakes no drive and waits for none.
std::vector<std::string> knownIdentitiesOf(const KnownArray& array);

bool belongsTo(const ProbedDevice& probed, const KnownArray& array);

struct MemberScan {
    std::vector<ProbedDevice> members; ///< Each device once, in the order in which they are to be locked.
    std::vector<ProbedDevice> others;  ///< At hinted paths, but not of this array.
    std::optional<Error> denied;       ///< Set where a member may be among the paths that this user cannot read.

    [[nodiscard]] std::vector<std::string> identities() const;
};

/// Looks at the hinted paths, and for an array on drives at every attached drive, since their names change.
/// Locks nothing.
MemberScan scanForMembers(const KnownArray& array, Escalation escalation, const std::vector<std::string>& skipped = {});

} // namespace fivefold
