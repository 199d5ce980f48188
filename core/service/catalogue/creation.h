#pragma once

#include "core/service/api/commands.h"
#include "core/service/catalogue/catalogue.h"

// Every call does I/O.
namespace fivefold {

/// A sandbox exists to show the decoder at work, so it goes without.
constexpr Checksums usualChecksums(bool isSandbox) {
    return isSandbox ? Checksums::Without : Checksums::With;
}

/// Either new images, from `folder`, `dataCount` and `volumeBytes`, or the devices in `paths`.
struct ArrayPlan {
    std::string name;
    std::uint64_t chunkBytes = kDefaultChunkBytes;
    bool isSandbox = false;

    std::string folder; ///< Empty for defaultImageFolder().
    int dataCount = 0;
    std::uint64_t volumeBytes = 0;

    std::vector<std::string> paths; ///< The last five are P1..P5.
    bool force = false;             ///< Overwrite those that have contents.

    std::optional<Checksums> checksums; ///< Unset for usualChecksums().
};

struct ArrayPreview {
    Geometry geometry;           ///< volumeBytes() is the capacity.
    std::vector<Target> targets; ///< In role order.
    std::vector<Message> warnings;
    std::optional<Error> refusal; ///< Why createArray() would refuse the plan as it stands.
};

/// Changes nothing. Fails where the plan makes no array at all.
Result<ArrayPreview> previewArray(const ArrayPlan& plan);

/// Checks every target, writes the labels, closes the array and adds it to the catalogue.
Result<KnownArray> createArray(const ArrayPlan& plan);

/// Under $XDG_DATA_HOME/fivefold. No I/O.
std::string defaultImageFolder(const std::string& name);

} // namespace fivefold
