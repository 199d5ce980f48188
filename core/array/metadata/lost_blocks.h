#pragma once

#include "core/array/format/journal_header.h"
#include "core/array/metadata/metadata_store.h"

namespace fivefold {

/// The list of lost blocks, held in memory and saved by checkpoints. Thread-safe.
class LostBlocks {
public:
    /// A list with no good copy is taken to cover everything between its first block and its last.
    LostBlocks(const Geometry& geometry, const Layout& layout, MetadataStore& store, Monitor& monitor,
               const LostListRef& ref);

    [[nodiscard]] std::vector<LostList::Run> runs(Range blocks = {0, UINT64_MAX}) const;
    [[nodiscard]] std::uint64_t blockCount() const;

    /// New losses may fill half of the list. The rest is for overwrites, which split the runs that they land in.
    [[nodiscard]] Status checkRoomToAdd() const;
    [[nodiscard]] Status checkRoomToSplit() const;

    void change(std::uint64_t block, const std::function<void(BlockLoss&)>& edit);
    /// Takes the stripes that these changes trim off the list.
    void forgetTrimmed(const std::vector<StripeChanges::Run>& changes);

    [[nodiscard]] bool isChanged() const;
    /// Has the next checkpoint write the list again, for members that may lack it.
    void markForRewrite();

    struct Snapshot {
        AlignedBuffer bytes;
        LostListRef ref;
        std::uint64_t version = 0;
    };
    /// Take it before the flush that makes durable the repairs that it no longer lists. Unset if nothing changed.
    [[nodiscard]] std::optional<Snapshot> snapshot() const;
    Status write(const Snapshot& snapshot);
    void adopt(const Snapshot& snapshot);
    /// Writes the list where a larger layout keeps it.
    Result<LostListRef> copyTo(const Layout& layout, MetadataStore& store) const;

private:
    /// Needs the mutex.
    [[nodiscard]] Snapshot encode() const;
    [[nodiscard]] Status checkRoom(std::size_t limit) const;

    const Geometry& geometry_;
    const Layout& layout_;
    MetadataStore& store_;
    std::size_t capacity_;
    bool canHoldEveryBlock_;
    mutable std::mutex mutex_;
    LostList list_;
    std::uint8_t slot_;
    std::uint64_t version_ = 0;
    std::uint64_t savedVersion_ = 0;
};

} // namespace fivefold
