#pragma once

#include "core/array/format/lost_list.h"
#include "core/array/format/map_page.h"
#include "core/array/members/membership.h"
#include "core/array/slices/checksum_decoder.h"

#include <condition_variable>

namespace fivefold {

enum class BlockSource {
    Unwritten, ///< Zeros, or not loaded at all.
    Memory,    ///< Newer than the members' data areas: from the write batch, or from a journal not yet recovered.
    Members
};

/// What loading found out about one block.
struct BlockState {
    BlockSource source = BlockSource::Unwritten;
    Stamp stamp = kUnwritten;
    BlockLoss listed;
    RoleSet unreadable;
    RoleSet skipped; ///< Among the unreadable: part of a read that failed slowly, and not tried alone.
    RoleSet late;    ///< Not waited for.
    RoleSet lost;    ///< All that the decoder goes without: the absent, the unreadable, the late and the unrebuilt.
    RoleSet unread;  ///< Not asked for. While any is, the block is not decoded, and holds only the shares that were.
    BlockResult result;
    ChecksumFindings checksums;
    bool isRepaired = false;
    RoleSet didNotHold; ///< Repaired, and wrong again when read back.

    [[nodiscard]] bool isDamaged() const { return result.verdict != BlockVerdict::Clean || !unreadable.empty(); }
    [[nodiscard]] bool holdsDataOf(Role role) const {
        return (result.isReadable() || checksums.verified.has(role)) && !listed.data.has(role) &&
               !checksums.contradicted.has(role) && !checksums.uncovered.has(role);
    }
    /// Whether the share is in memory, with nothing to say that it is either right or wrong.
    [[nodiscard]] bool holdsUncheckedDataOf(Role role) const {
        return !holdsDataOf(role) && !listed.data.has(role) && (result.isReadable() || !lost.has(role)) &&
               (checksums.unknown.has(role) || checksums.contradicted.has(role));
    }
};

/// A run of neighbouring blocks in memory: the unit of all work on the members. For one thread at a time.
struct Slice {
    Slice(const Geometry& geometry, std::size_t capacity)
        : buffer(geometry.memberCount(), capacity), decoder(geometry.makeDecoder()), checksumDecoder(geometry, decoder),
          checksums_(geometry.dataCount() * capacity) {}
    Slice(const Slice&) = delete;
    Slice& operator=(const Slice&) = delete;

    void reset(Range range) {
        FIVEFOLD_ASSERT(range.size() <= buffer.capacity());
        blocks = range;
        states.assign(range.size(), {});
    }
    [[nodiscard]] std::size_t slotOf(std::uint64_t block) const { return block - blocks.begin; }
    [[nodiscard]] Bytes share(int index, std::uint64_t block) const { return buffer.share(index, slotOf(block)); }
    MemberBuffers members(std::uint64_t block) { return buffer.members(slotOf(block)); }
    BlockState& state(std::uint64_t block) { return states[slotOf(block)]; }
    [[nodiscard]] const BlockState& state(std::uint64_t block) const { return states[slotOf(block)]; }
    /// For each of these blocks in turn, the checksums that its data members should have.
    std::span<Checksum> checksums(Range part) {
        const std::size_t dataCount = buffer.memberCount() - kParityCount;
        return std::span(checksums_).subspan(slotOf(part.begin) * dataCount, part.size() * dataCount);
    }
    std::span<Checksum> checksums(std::uint64_t block) { return checksums(Range{block, block + 1}); }

    Range blocks;
    std::vector<BlockState> states;
    ActiveSetPtr active; ///< Whom the blocks were read from.
    BlockBuffer buffer;
    BlockDecoder decoder;
    ChecksumDecoder checksumDecoder;

private:
    std::vector<Checksum> checksums_;
};

/// Bounds memory by lending out a few long slices, more short ones, and many of one block. Thread-safe. Take a slice
/// last, after any lock.
class SlicePool {
    struct Shelf {
        std::size_t blocksPerSlice = 0;
        std::size_t unlentCount = 0;
        std::vector<std::unique_ptr<Slice>> idle{};
    };
    struct GiveBack {
        SlicePool* pool;
        Shelf* shelf;
        void operator()(Slice* slice) const;
    };

public:
    using Loan = std::unique_ptr<Slice, GiveBack>;

    SlicePool(const Geometry& geometry, const ActiveSet& active);

    /// At least one, even where a stripe takes several slices.
    [[nodiscard]] std::uint64_t stripesPerSlice() const { return stripesPerSlice_; }
    [[nodiscard]] std::vector<Range> cut(Range blocks) const;
    /// Into parts that stay in a core's cache.
    [[nodiscard]] std::vector<Range> cutShort(Range blocks) const;
    [[nodiscard]] bool isLong(Range blocks) const { return blocks.size() > short_.blocksPerSlice; }

    /// One that holds any of the parts that cut() makes of so many blocks.
    Loan borrow(std::uint64_t blockCount = UINT64_MAX);

private:
    Geometry geometry_;
    Shelf single_;
    Shelf short_;
    Shelf long_;
    std::uint64_t stripesPerSlice_;
    std::mutex mutex_;
    std::condition_variable returned_;
};

} // namespace fivefold
