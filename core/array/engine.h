#pragma once

#include "core/array/journal/committer.h"
#include "core/array/metadata/space_reserve.h"
#include "core/array/support/range_lock.h"

namespace fivefold {

/// The parts of one assembly of an array, wired together. EngineHost owns it, and replaces it when members return.
///
/// Locks are taken in this order: the host's, `writeGate`, `stripeLocks`, then a slice.
struct Engine {
    Engine(Assembly assembly, const Environment& environmentIn, IoRunner& runner, Monitor& monitorIn,
           bool isReadOnlyIn);

    /// Unset while the array takes writes.
    [[nodiscard]] std::optional<Error> whyReadOnly() const;
    /// Fails where this assembly will never write, not even to recover its journal.
    [[nodiscard]] Status checkWritable() const;
    /// Whether anything at all may be written to the members, repairs included.
    [[nodiscard]] Status checkMayRepair() const;

    /// Reattaches members that are back and missed nothing.
    void readmitCurrentMembers();

    [[nodiscard]] std::uint64_t offsetOf(std::uint64_t block) const { return layout.dataOffset() + block * kBlockSize; }
    [[nodiscard]] std::uint64_t blockAt(std::uint64_t offset) const {
        return (offset - layout.dataOffset()) / kBlockSize;
    }
    [[nodiscard]] Range allStripes() const { return {0, geometry.stripeCount}; }
    [[nodiscard]] std::uint64_t stripeBytes() const { return std::uint64_t{geometry.chunkBytes} * dataCount; }

    /// Takes the stripes that these changes trim off the list of lost blocks.
    void forgetLossesIn(const std::vector<StripeChanges::Run>& changes);

    const Environment& environment;
    Monitor& monitor;
    Workers& workers;
    const Geometry geometry;
    const Layout layout;
    const int dataCount;
    const bool isReadOnly;
    const bool hasUnknownFeatures;
    const RoleSet writeProtected;

    Membership membership;
    MemberIo io;
    LabelWriter labels;
    MetadataStore store;
    SpaceReserve space;
    AllocationMap map;
    LostBlocks lostBlocks;
    WriteBatch batch;
    JournalReplay replay;
    SlicePool slices;
    Committer committer;

    /// Set, with the reason, while the journal is replayed in memory only. Nothing is written meanwhile.
    void setRecoveryHold(std::optional<Error> reason);
    /// The journal's blocks that the members present cannot complete, in order. They fail to read.
    void setHeldBlocks(std::vector<std::uint64_t> blocks);
    [[nodiscard]] std::vector<std::uint64_t> heldBlocks() const;

    RangeLock writeGate;   ///< Writers share it; a commit takes it alone. Readers need not pass it.
    RangeLock stripeLocks; ///< By stripe: shared to read or repair, exclusive to change.

private:
    mutable std::mutex holdMutex_;
    std::optional<Error> recoveryHold_;
    std::vector<std::uint64_t> heldBlocks_;
};

} // namespace fivefold
