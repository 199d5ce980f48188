#pragma once

#include "core/service/api/snapshot.h"

// Where members sit, and which of them can fail together. Pure functions.
namespace fivefold {

inline constexpr int kMaxPlaceCharacters = 100;

/// A bay or a domain as it is kept: without the spaces around it. Refuses what is too long, or is not one line of text.
Result<std::string> checkedPlaceText(const std::string& typed);
/// Whether two bays or two domains are the same. Case, spacing and the width of letters do not count.
bool isSamePlaceText(const std::string& first, const std::string& second);

/// What the drive's slot and address say of its place. The domain is an NBD server's host, or else the enclosure.
Place defaultPlaceOf(const LastSeen& drive);
/// What the admin recorded, with the default for each part that is not recorded.
Place placeOf(const MemberView& view);

struct Domain {
    std::string name; ///< As its first member spells it.
    std::vector<Role> members;
};

/// In the order of their first members.
std::vector<Domain> domainsOf(const Snapshot& snapshot);
/// The error lists the domains that there are.
Result<Domain> findDomain(const Snapshot& snapshot, const std::string& name);

/// One for each domain that holds more members than the array can lose, unless it holds them all.
/// There is also one while the recorded places cannot be read.
std::vector<Message> warningsOf(const Snapshot& snapshot);

/// Fails, with the way out, for an owner that does not know PlaceMember and LocateMember.
Status checkKnowsPlaces(const Snapshot& snapshot);

} // namespace fivefold
