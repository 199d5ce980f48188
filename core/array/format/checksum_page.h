#pragma once

#include "core/array/format/map_page.h"

namespace fivefold {

/// What the checksum tree holds for one share. Three values have a meaning of their own.
using Checksum = std::uint64_t;
inline constexpr Checksum kChecksumOfZeros = 0;
/// It was beyond recovery.
inline constexpr Checksum kUnknownChecksum = 1;
/// Its page decoded, and was not the one that the parent named. The share may be as old as that page was.
inline constexpr Checksum kContradictedChecksum = 2;

constexpr bool isKnown(Checksum checksum) {
    return checksum != kUnknownChecksum && checksum != kContradictedChecksum;
}

/// From checksumOf() a share.
Checksum treeChecksum(std::uint64_t plainChecksum);
inline Checksum treeChecksumOf(ConstBytes share) {
    return treeChecksum(checksumOf(share));
}

/// What a page's parent, or the label, knows of it. A page is a block: each data member has a share of its own.
struct ChecksumRef {
    static constexpr std::uint32_t kNoPage = 0;

    std::vector<Checksum> checksums; ///< Of each data member's share.
    Stamp stamp = 0;                 ///< Of the checkpoint that wrote it.
    std::uint32_t place = kNoPage;   ///< Its slot plus one.

    [[nodiscard]] bool isStored() const { return place == 1 || place == 2; }
    [[nodiscard]] int slot() const { return static_cast<int>(place) - 1; }
    bool operator==(const ChecksumRef&) const = default;
};

/// A leaf's share is a row of checksums, as is a share of the checksums that a transaction carries.
Checksum checksumIn(ConstBytes leafShare, std::size_t at);
void putChecksum(Bytes leafShare, std::size_t at, Checksum checksum);

/// Takes in what one member's share of a parent says of a child. A share that is older than its member says nothing of
/// the stamp and the place.
void readChildRef(ConstBytes share, std::size_t child, int index, ChecksumRef& ref);
void putChildRef(Bytes share, std::size_t child, int index, const ChecksumRef& ref);

} // namespace fivefold
