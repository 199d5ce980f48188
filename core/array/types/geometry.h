#pragma once

#include "core/codec/block_decoder.h"
#include "core/device/error.h"
#include "core/device/invariant.h"

#include <utility>
#include <vector>

namespace fivefold {

inline constexpr int kMaxDataCount = 254;
inline constexpr std::uint32_t kDefaultChunkBytes = 64 << 10;
inline constexpr std::uint32_t kMaxChunkBytes = 4 << 20;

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

/// Data members that are striped among themselves. Growing adds one at the end of the volume.
struct Group {
    int firstIndex = 0;
    int dataCount = 0;
    Range volume;
};

/// The shape of an array. Block b is the 4 KiB at dataOffset() + b × 4 KiB of every member.
struct Geometry {
    std::uint32_t chunkBytes = kDefaultChunkBytes;
    std::uint32_t journalBlocks = 0;
    std::uint64_t stripeCount = 0;
    std::vector<int> groupSizes;

    /// The smallest array that holds `volumeBytes`, which is rounded up to whole stripes.
    static Result<Geometry> forVolume(int dataCount, std::uint64_t volumeBytes,
                                      std::uint32_t chunkBytes = kDefaultChunkBytes);
    /// The largest array on members of this size, less 0.1% so that a slightly smaller drive can replace one.
    static Result<Geometry> forMembers(int dataCount, std::uint64_t memberBytes,
                                       std::uint32_t chunkBytes = kDefaultChunkBytes);
    [[nodiscard]] Status validate() const;
    /// Fails with NotFound where the array has no such member.
    [[nodiscard]] Status checkHas(Role role) const;

    [[nodiscard]] int dataCount() const;
    [[nodiscard]] int memberCount() const { return dataCount() + kParityCount; }
    [[nodiscard]] std::vector<Group> groups() const;
    [[nodiscard]] std::uint64_t volumeBytes() const { return dataLength() * dataCount(); }

    /// Where each member keeps its chunks.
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
