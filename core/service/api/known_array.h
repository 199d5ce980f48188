#pragma once

#include "core/service/api/snapshot.h"

namespace fivefold {

/// An entry of the catalogue: where to look for an array, and the admin's settings for it.
struct KnownArray {
    Uuid uuid;
    std::string name;
    bool isSandbox = false;
    bool isDemo = false;
    Geometry geometry;
    std::string folder;             ///< Whose files are its members. May be empty.
    std::vector<std::string> paths; ///< Members and spares elsewhere.
    CareSettings care;
    /// Set for a copy of a known array's folder, which is not listed and has a history of its own.
    std::string copyTag;
    /// Where it was before it was found in `folder`. If it turns up there again, that was a copy and no move.
    std::string formerFolder;
    /// Among arrays of one name, the name means the one with the lowest rank. One that becomes known later ranks
    /// higher.
    int nameRank = 0;

    bool operator==(const KnownArray&) const = default;
};

} // namespace fivefold
