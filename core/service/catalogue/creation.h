#pragma once

#include "core/service/api/commands.h"
#include "core/service/catalogue/catalogue.h"
#include "core/sim/reliability/shape_forecast.h"

// Every call does I/O.
namespace fivefold {

/// A sandbox exists to show the decoder at work, so it goes without.
constexpr Checksums usualChecksums(bool isSandbox) {
    return isSandbox ? Checksums::Without : Checksums::With;
}

/// The usual size, or less where a stripe would be too large to be gathered in memory.
constexpr std::uint32_t usualChunkBytes(std::size_t dataCount) {
    return kDefaultChunkBytes / (dataCount <= 256 ? 1 : dataCount <= 512 ? 2 : 4);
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

    std::optional<Checksums> checksums; ///< Unset for usualChecksums(). A wide array always has them.
    std::optional<int> fieldBits;       ///< Unset for the smallest field that has room for the members.
};

struct ArrayPreview {
    Geometry geometry;           ///< volumeBytes() is the capacity.
    std::vector<Target> targets; ///< In role order.
    std::vector<Message> warnings;
    std::optional<Error> refusal; ///< Why createArray() would refuse the plan as it stands.
    ShapeForecast forecast;
};

/// Changes nothing. Fails where the plan makes no array at all.
Result<ArrayPreview> previewArray(const ArrayPlan& plan);

/// Checks every target, writes the labels, closes the array and adds it to the catalogue.
Result<KnownArray> createArray(const ArrayPlan& plan);

/// Under $XDG_DATA_HOME/fivefold. No I/O.
std::string defaultImageFolder(const std::string& name);

} // namespace fivefold
