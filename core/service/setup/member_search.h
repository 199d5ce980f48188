#pragma once

#include "core/service/setup/access.h"
#include "core/service/setup/catalogue.h"

// Finds an array's members by their labels.
namespace fivefold {

/// The folder's files and the other paths that the catalogue remembers.
std::vector<std::string> hintedPathsOf(const KnownArray& array);

/// Of what lies at those paths. It opens nothing, so it wakes no drive and waits for none.
std::vector<std::string> hintedIdentitiesOf(const KnownArray& array);

bool belongsTo(const Peeked& peeked, const KnownArray& array);

struct Sighting {
    std::vector<Peeked> members;   ///< Each device once, in the order in which they are to be locked.
    std::vector<Peeked> strangers; ///< At hinted paths, but not of this array.
    std::optional<Error> denied;   ///< Set where a member may be among the paths that this user cannot read.

    [[nodiscard]] std::vector<std::string> identities() const;
};

/// Looks at the hinted paths, and for an array on drives at every attached drive, since their names change.
/// Locks nothing.
Sighting sightMembers(const KnownArray& array, Escalation escalation, const std::vector<std::string>& skipped = {});

} // namespace fivefold
