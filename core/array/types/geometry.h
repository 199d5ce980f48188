#pragma once

#include "core/codec/block_decoder.h"
#include "core/codec/correction_rule.h"
#include "core/device/error.h"
#include "core/device/invariant.h"

#include <utility>
#include <vector>

namespace fivefold {

inline constexpr int kMaxDataCount = 1024;
/// The most that GF(256) has room for. An array that may have more is wide: its code is over GF(2^16).
inline constexpr int kMaxNarrowDataCount = 254;
inline constexpr std::uint32_t kDefaultChunkBytes = 64 << 10;
inline constexpr std::uint32_t kMaxChunkBytes = 4 << 20;
inline constexpr std::size_t kMaxExpansions = 64;

/// A half-open run of bytes, blocks or stripes.
struct Range {
    std::uint64_t begin = 0;
    std::uint64_t end = 0;

    [[nodiscard]] std::uint64_t size() const { return end - begin; }
    [[nodiscard]] bool empty() const { return end <= begin; }
    [[nodiscard]] bool contains(std::uint64_t value) const { return begin <= value && value < end; }
    [[nodiscard]] bool covers(Range other) const { return other.empty() || (begin <= other.begin && other.end <= end); }
    [[nodiscard]] Range within(Range other) const;
    bool operator==(const Range&) const = default;
};

/// A run of the volume that is striped over some data members. Growing and expanding add to the end of the volume.
struct Group {
    int firstIndex = 0;
    int dataCount = 0;
    Range volume;
    Range stripes;
};

/// The array took the further space of larger members.
struct Expansion {
    /// From the array's old end to its first new stripe. These stripes hold metadata, and are never written as stripes.
    Range gap;
    int groupCount = 0; ///< How many of the groups there were at the time.

    bool operator==(const Expansion&) const = default;
};

/// Whether an array keeps a checksum of every share, which is format 2, or has the code alone, which is format 1.
enum class Checksums { Without, With };

/// The shape of an array. Block b is the 4 KiB at dataOffset() + b × 4 KiB of every member.
struct Geometry {
    std::uint32_t chunkBytes = kDefaultChunkBytes;
    std::uint32_t journalBlocks = 0;
    std::uint64_t stripeCount = 0;
    std::vector<int> groupSizes;
    bool hasChecksums = false;
    std::vector<Expansion> expansions{}; ///< Only with checksums.
    int fieldBits = 8;                   ///< Or 16, only with checksums.

    /// The smallest array that holds `volumeBytes`, which is rounded up to whole stripes.
    static Result<Geometry> forVolume(int dataCount, std::uint64_t volumeBytes,
                                      std::uint32_t chunkBytes = kDefaultChunkBytes,
                                      Checksums checksums = Checksums::Without, int fieldBits = 8);
    /// The largest array on members of this size, less 0.1% so that a slightly smaller drive can replace one.
    static Result<Geometry> forMembers(int dataCount, std::uint64_t memberBytes,
                                       std::uint32_t chunkBytes = kDefaultChunkBytes,
                                       Checksums checksums = Checksums::Without, int fieldBits = 8);
    [[nodiscard]] Status checkMayExpand() const;
    /// The same array, as large as members of this size allow. Fails with TooSmall where that adds nothing.
    [[nodiscard]] Result<Geometry> expandedTo(std::uint64_t memberBytes) const;
    [[nodiscard]] Status validate() const;
    /// Fails with NotFound where the array has no such member.
    [[nodiscard]] Status checkHas(Role role) const;

    [[nodiscard]] int dataCount() const;
    [[nodiscard]] int memberCount() const { return dataCount() + kParityCount; }
    [[nodiscard]] CorrectionRule rule() const { return hasChecksums ? kChecksumRule : kSyndromeRule; }
    [[nodiscard]] bool isWide() const { return fieldBits == 16; }
    [[nodiscard]] int mostDataCount() const { return isWide() ? kMaxDataCount : kMaxNarrowDataCount; }
    [[nodiscard]] BlockDecoder makeDecoder() const { return {dataCount(), fieldBits}; }
    /// Whether these members can be rebuilt from the others. Which fives can depends on the field.
    [[nodiscard]] bool survives(const MemberSet& lost) const { return survivesLoss(dataCount(), lost, fieldBits); }
    /// In the order of the volume.
    [[nodiscard]] std::vector<Group> groups() const;
    [[nodiscard]] std::uint64_t volumeBytes() const { return usableLength() * dataCount(); }
    /// The runs of stripes that hold the volume: one, and another for each expansion.
    [[nodiscard]] std::vector<Range> segments() const;
    /// Whether these stripes all lie in one segment.
    [[nodiscard]] bool holdsVolume(Range stripes) const;
    /// What one data member holds of the volume.
    [[nodiscard]] std::uint64_t usableLength() const;

    /// Where each member keeps its chunks. The length includes the gaps of expansions.
    [[nodiscard]] std::uint64_t dataOffset() const;
    [[nodiscard]] std::uint64_t dataLength() const { return stripeCount * chunkBytes; }
    /// The least that a member needs.
    [[nodiscard]] std::uint64_t memberBytes() const;
    /// The size to give a new image: memberBytes() and the slack.
    [[nodiscard]] std::uint64_t imageBytes() const;

    [[nodiscard]] Range allStripes() const { return {0, stripeCount}; }
    /// Of the volume, across all groups.
    [[nodiscard]] std::uint64_t stripeBytes() const { return std::uint64_t{chunkBytes} * dataCount(); }
    [[nodiscard]] std::uint64_t blocksPerChunk() const { return chunkBytes / kBlockSize; }
    [[nodiscard]] Range blocksOf(Range stripes) const;
    [[nodiscard]] Range stripesOf(Range blocks) const;
    [[nodiscard]] std::uint64_t memberOffset(std::uint64_t block) const { return dataOffset() + block * kBlockSize; }
    /// Where in the volume the block of data member `index` lies.
    [[nodiscard]] std::uint64_t volumeOffset(std::uint64_t block, int index) const;

    bool operator==(const Geometry&) const = default;
};

} // namespace fivefold
